"""The words of a plan sheet."""

from app.plans.plan import DETACH, Assignment, Hook
from app.units import clock_text
from ui.language import later, tr
from ui.table import time_text

FIELDS = {
    "number": later("Plan number"),
    "locomotive": later("Locomotive"),
    "train": later("Train"),
    "title": later("Job"),
    "starts": later("Starts"),
    "ends": later("Ends"),
    "foreman": later("Foreman"),
    "author": later("Written by"),
    "written": later("Written at"),
    "remarks": later("Remarks"),
}
COLUMNS = (later("No."), later("Track"), later("Method"), later("Wagons"), later("Note"))
TIMES = (later("Done at"), later("Took"))


def method_text(hook: Hook) -> str:
    """A hyphen is too easily missed."""
    return "−" if hook.method == DETACH else hook.method


def hook_text(hook: Hook) -> str:
    return str(hook).replace(" -", " −")


def state_text(assignment: Assignment) -> str:
    progress = assignment.progress
    if assignment.contradicts_the_work:
        return tr("Revision {} changes a hook that is done").format(assignment.revision)
    if not assignment.is_signed:
        revised = tr("Revision {} is not yet signed for").format(assignment.revision)
        return revised if assignment.revision > 1 else tr("Not yet signed for")
    if assignment.is_finished:
        return tr("Finished at {}, in {}").format(
            time_text(progress.ticks[-1].time_s), clock_text(progress.batch_s)
        )
    done, hooks = len(progress.ticks), len(assignment.plan.hooks)
    if progress.signed_s is None:  # a scenario's plan comes signed
        return tr("{} of {} done").format(done, hooks)
    return tr("Signed for at {} · {} of {} done").format(time_text(progress.signed_s), done, hooks)


def heading_text(assignment: Assignment) -> str:
    plan = assignment.plan
    period = "–".join(filter(None, (plan.starts, plan.ends)))
    number = tr("No. {}").format(plan.number) if plan.number.isdecimal() else plan.number
    return " · ".join(filter(None, (number, plan.title, plan.train, period)))
