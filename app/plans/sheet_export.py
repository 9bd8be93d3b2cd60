"""Reads back a sheet that the program exported. Its texts stand as they are, whatever they look like."""

from msgspec.structs import replace

from app.files.account import Account
from app.files.page import Page
from app.files.spreadsheets import text_written
from app.plans.hook_text import HookError, hook_from_cells
from app.plans.plan import MAX_HOOKS, MAX_REMARKS, MAX_TEXT, Hook, Plan
from app.plans.sheet_columns import USUAL_ORDER, kinds_of
from app.plans.sheet_header import field_of

KINDS = [*USUAL_ORDER, "time", "time"]


def exported_plan(account: Account) -> Plan | None:
    """None for any other sheet, and for one that has been changed into another shape since."""
    page = account.page
    top = next((row for row, cells in page.rows.items() if kinds_of(cells) == KINDS), None)
    if top is None or page.marks or page.merged:
        return None
    fields, hooks = dict[str, str](), list[Hook]()
    for row in page.rows:
        first, *cells = _cells(page, row)
        if row < top:
            field, value = field_of(first.removesuffix(":")), cells[0]
            is_new = field in Plan.__struct_fields__ and field not in fields and first.endswith(":")
            if not is_new or any(cells[1:]) or len(value) > (MAX_REMARKS if field == "remarks" else MAX_TEXT):
                return None
            fields[field] = value
        elif row > top:
            track, method, count, note, _, _, *more = cells
            if first != str(len(hooks) + 1) or any(more) or len(note) > MAX_TEXT or "\n" in note:
                return None
            try:
                hooks.append(replace(hook_from_cells(track, method, count), note=note))
            except HookError:
                return None
    if len(hooks) > MAX_HOOKS:
        return None
    for row, cells in page.rows.items():
        account.use(row, range(len(cells)))
    return Plan(**fields, hooks=tuple(hooks))


def _cells(page: Page, row: int) -> list[str]:
    """Only a CSV file, which has no sheet's name, needs apostrophes."""
    cells = page.rows[row] if page.name else list(map(text_written, page.rows[row]))
    return [*cells, *[""] * (len(KINDS) - len(cells))]
