"""Sums the faults campaign up."""

import statistics
from collections import Counter
from collections.abc import Sequence
from typing import Any

from app.simulation.campaigns.faults.run import Result, Unpreventable
from app.simulation.campaigns.faults.watch import Finding, Told
from app.simulation.faults.catalogue import Fault


def summary(results: Sequence[Result]) -> dict[str, Any]:
    """A pair that overran before its second fault had begun counts as a single fault."""
    singles = [result for result in results if len(result.findings) == 1]
    pairs = [result for result in results if len(result.findings) > 1]
    by_fault = {fault: [r for r in singles if r.findings[0].event.fault is fault] for fault in Fault}
    return {
        "runs": len(results),
        "single_fault_runs": len(singles),
        "overruns": sum(map(_overran, singles)),
        "unreported": sum(map(_is_unreported, singles)),
        "needless_interventions": sum(r.needless_interventions for r in singles),
        **{f"overruns_{excuse}": sum(r.excuse is excuse for r in singles) for excuse in Unpreventable},
        "overspeeds_on_the_way": sum(r.overspeed is not None for r in singles),
        "pair_runs": len(pairs),
        "pair_overruns": sum(r.overrun is not None for r in pairs),
        "simulated_s": round(sum(result.simulated_s for result in results)),
        "runs_by_target": dict(sorted(Counter(result.target for result in results).items())),
        "runs_by_phase": dict(sorted(Counter(str(r.findings[0].phase) for r in singles).items())),
        "by_fault": {str(fault): _row(runs) for fault, runs in by_fault.items() if runs},
        "failed_runs": [describe(r) for r in singles if has_failed(r)],
        **{
            f"{excuse}_runs": [describe(r) for r in singles if r.excuse is excuse] for excuse in Unpreventable
        },
        "overspeed_runs": [describe(r) for r in singles if r.overspeed],
        "needlessly_braked_runs": [r.number for r in singles if r.needless_interventions][:20],
        "pairs_that_overran": [describe(r) for r in pairs if r.overrun],
    }


def has_failed(result: Result) -> bool:
    return len(result.findings) == 1 and (_overran(result) or _is_unreported(result))


def describe(result: Result) -> str:
    faults = " + ".join(map(_fault_text, result.findings))
    offence = result.overrun or result.overspeed
    outcome = (
        f"{offence.kind} {offence.name} passed at {offence.speed_kmh:.1f} km/h" if offence else "no overrun"
    )
    excuse = f" ({result.excuse})" if result.excuse else ""
    return f"run {result.number}: {faults}; {result.target}, cab with {result.cab}: {outcome}{excuse}"


def _overran(result: Result) -> bool:
    return result.overrun is not None and result.excuse is None


def _is_unreported(result: Result) -> bool:
    return result.findings[0].told is Told.UNREPORTED


def _row(results: Sequence[Result]) -> dict[str, float | None]:
    findings = [result.findings[0] for result in results]
    told = Counter(finding.told for finding in findings)
    times_s = [finding.report_s for finding in findings if finding.report_s is not None]
    return {
        "runs": len(results),
        "overruns": sum(map(_overran, results)),
        "unpreventable": sum(result.excuse is not None for result in results),
        "needless_interventions": sum(result.needless_interventions for result in results),
        **{str(each): told[each] for each in Told},
        "median_s": round(statistics.median(times_s), 1) if times_s else None,
        "longest_s": max(times_s, default=None),
    }


def _fault_text(finding: Finding) -> str:
    event = finding.event
    size = "" if event.size is None else f" {event.size:g}"
    bearing = "" if event.bearing_deg is None else f" at {event.bearing_deg:g}°"
    late = (
        f", named after {finding.report_s:g} s"
        if finding.told is Told.UNREPORTED and finding.report_s
        else ""
    )
    return f"{event.fault}{size}{bearing} ({finding.phase}, {finding.told}{late})"
