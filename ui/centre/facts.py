"""One device's status, as rows of a name and a value."""

from collections.abc import Iterator

from app.centre.messages import BaseStatus, Detail, LocoStatus, Status
from app.rolling_stock.consist import End
from app.units import to_kmh
from ui import theme
from ui.cab import wording as cab
from ui.cab.instrument import limit_text
from ui.centre import wording
from ui.language import tr
from ui.maintenance.wording import ALERT, NOTHING
from ui.table import Row


def fact_rows(status: Status | None, detail: Detail | None = None) -> list[Row]:
    facts = list(_of_locomotive(status)) if isinstance(status, LocoStatus) else []
    facts += _of_base(status) if isinstance(status, BaseStatus) else ()
    if detail and detail.base:
        facts.append((tr("Base station"), detail.base))
    if detail and detail.format:
        facts += [(tr("Format"), detail.format), (tr("Listeners"), str(detail.listeners))]
    rows = [Row(None, fact) for fact in facts]
    if status is None:
        return rows or [Row(None, (tr("State"), tr("Not heard")), theme.MUTED)]
    rows.append(Row(None, (tr("Program"), status.condition.program)))
    for update in status.condition.updates:
        text = " · ".join(filter(None, (update.version, tr(wording.STAGES[update.stage]), update.detail)))
        rows.append(
            Row(
                None,
                (wording.slot_text(update.slot), text),
                ALERT if update.stage == "failed" else theme.TEXT,
            )
        )
    return rows


def _of_locomotive(status: LocoStatus) -> Iterator[tuple[str, str]]:
    if report := status.report:
        way = tr("Forward") if report.leading is End.FRONT else tr("Backward")
        speed = NOTHING if report.speed_mps is None else f"{to_kmh(report.speed_mps):.1f}"
        yield (
            tr("Mode"),
            tr(cab.MODES[report.mode]) + (f" · {tr(cab.LEVELS[report.level])}" if report.level else ""),
        )
        yield tr("Speed"), f"{speed} / {limit_text(min(abs(report.permitted_mps), 200) or 0.0)} km/h · {way}"
        yield (
            tr("Next signal"),
            f"{report.signal[0]} · {max(report.signal[1], 0)} m" if report.signal else NOTHING,
        )
    yield tr("Position"), "{:.6f}, {:.6f}".format(*status.place) if status.place else NOTHING
    age_s = status.corrections_age_s
    yield tr("Age of corrections"), NOTHING if age_s is None else f"{age_s:.1f} s"


def _of_base(status: BaseStatus) -> Iterator[tuple[str, str]]:
    yield (
        tr("Satellites"),
        " · ".join(f"{system} {count}" for system, count in status.satellites.items()) or NOTHING,
    )
    yield tr("Rate"), f"{status.bytes_a_second} B/s"
    yield tr("Address"), status.address
    yield tr("Disk"), NOTHING if status.free_gb is None else tr("{} GB free").format(status.free_gb)
