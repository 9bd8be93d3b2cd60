"""A locomotive's records, as a calibration or a survey needs them."""

from collections.abc import Iterator, Sequence
from functools import lru_cache, partial
from itertools import pairwise
from pathlib import Path

import msgspec

from app.analysis.as_recorded import recorded_settings, recorded_station
from app.engineering.calibration.runs import Moment, Run
from app.engineering.survey.logs import Antenna, Log, Logged, SectionChange, read_log
from app.errors import InputError
from app.onboard.cycle.inputs_outputs import Inputs, Outputs
from app.positioning.estimate import State
from app.protocols import control_unit, nmea
from app.recording.database import Keyring
from app.recording.files import record_files
from app.recording.reader import DamagedRecordError, Record
from app.recording.schema import SUFFIX
from app.station.yard_state import decode_state

MOST_CYCLES = 1_000_000  # more than a day's running


def runs_in(records: Path, keyring: Keyring, locomotive: str | None = None) -> list[Run]:
    """They must all be of one locomotive."""
    runs = [run for run, _ in _read(records, keyring, locomotive)]
    if len(numbers := sorted({run.number for run in runs})) > 1:
        raise InputError(
            f"{records}: holds the locomotives {', '.join(numbers)}; choose one with --locomotive"
        )
    return runs


def survey_logs(paths: Sequence[Path], keyring: Keyring, antenna: Antenna) -> list[Log]:
    """A record knows how far its antenna is from each end."""
    logs = []
    for path in dict.fromkeys(path.resolve() for path in paths):
        if path.is_dir() or path.suffix == SUFFIX:
            logs += [
                log._replace(antenna=log.antenna._replace(left_m=antenna.left_m))
                for _, log in _read(path, keyring, None)
            ]
        else:
            logs.append(read_log(path, antenna))
    return logs


def _read(records: Path, keyring: Keyring, locomotive: str | None) -> list[tuple[Run, Log]]:
    found, seen, room = [], set(), MOST_CYCLES
    for path in record_files(records):
        if path.name in seen:  # a backup
            continue
        seen.add(path.name)
        with Record(path, keyring) as record:
            if (
                record.locomotive is None
                or record.fact("role") == "depot"
                or locomotive not in (None, record.locomotive)
            ):
                continue
            try:
                run, log = _run_and_log(record, room)
            except (DamagedRecordError, msgspec.ValidationError) as error:
                raise InputError(f"{path}: is damaged: {error}") from error
        room -= len(run.moments)
        found += [(run, log)] * any(moment.speed_mps for moment in run.moments)
    if not found:
        raise InputError(
            f"{records}: holds no record of {f'locomotive {locomotive}' if locomotive else 'a locomotive'} on the move"
        )
    return found


def _run_and_log(record: Record, room: int) -> tuple[Run, Log]:
    station, settings = recorded_station(record), recorded_settings(record)
    occupied_in = lru_cache(1)(lambda block: decode_state(station, block).occupied)
    fix_reader, status_reader, gnss = nmea.Reader(), control_unit.status_reader(), bytearray()
    status: control_unit.Status | None = None
    moments: list[Moment] = []
    for at_s, heard, shown in record.cycles():
        if len(moments) == room:
            raise InputError(
                f"{record.path}: with it there are over {MOST_CYCLES:,} cycles; give only the days of the tests"
            )
        convert = partial(msgspec.convert, builtin_types=(bytes,))
        inputs, outputs = convert(heard, Inputs), convert(shown["outputs"], Outputs)
        estimate, motion = outputs.estimate, outputs.estimate.motion
        statuses = status_reader.feed(inputs.control_unit)
        status = statuses[-1] if statuses else None if outputs.handle is None else status
        gnss += inputs.gnss
        fixes = fix_reader.feed(inputs.gnss, at_s - inputs.gnss_age_s)
        moments.append(
            Moment(
                at_s,
                motion.speed_mps if motion else 0.0,
                motion.distance_m if motion else 0.0,
                status,
                outputs.order,
                outputs.consist,
                estimate.intervals[0].position
                if estimate.state is State.LOCATED and estimate.oriented
                else None,
                None if outputs.yard is None else occupied_in(outputs.yard),
                fixes,
                fix_reader.fix_began_s,
            )
        )
    engine, heights_m = settings.locomotive, nmea.heights(bytes(gnss))
    run = Run(
        engine.number,
        engine.type,
        engine.locomotive,
        settings.wagon,
        settings.positioning,
        station,
        record.origin_s,
        moments,
    )
    logged = [
        Logged(
            moment.fixes_came_s,
            fix,
            heights_m.get((fix.lat, fix.lon)),
            (moment.speed_mps > 0) - (moment.speed_mps < 0),
        )
        for moment in moments
        for fix in moment.fixes[-1:]
    ]
    to_front_m = engine.body.antenna_to_front_m
    antenna = Antenna(0.0, to_front_m, engine.body.length_m - to_front_m)
    return run, Log(
        record.path.name,
        _evenly_timed(logged, settings.positioning.latency_s),
        antenna,
        list(_changes(moments)),
    )


def _evenly_timed(logged: list[Logged], latency_s: float) -> list[Logged]:
    """By the receiver's own clock, which has none of the wire's jitter."""
    timed: list[Logged] = []
    for each in logged:
        by_wire_s = each.at_s - latency_s
        by_clock_s = (
            timed[-1].at_s + (each.fix.second - timed[-1].fix.second) % nmea.DAY_S if timed else by_wire_s
        )
        timed.append(each._replace(at_s=by_clock_s if abs(by_clock_s - by_wire_s) < 1 else by_wire_s))
    return timed


def _changes(moments: Sequence[Moment]) -> Iterator[SectionChange]:
    for before, now in pairwise(moments):
        if (
            before.occupied is not None
            and now.occupied is not None
            and now.consist
            and not now.consist.wagons
        ):
            yield from (
                SectionChange(now.at_s, name, name in now.occupied)
                for name in sorted(before.occupied ^ now.occupied)
            )
