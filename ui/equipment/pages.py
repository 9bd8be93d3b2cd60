"""The equipment pages, by name."""

from ui.equipment.cables_page import CablesPage
from ui.equipment.page import EquipmentPage
from ui.equipment.points_page import PointsPage
from ui.equipment.power_page import PowerPage
from ui.equipment.source import Source
from ui.equipment.tree_page import TreePage
from ui.equipment.trends_page import TrendsPage
from ui.language import later

TITLES = {
    "equipment": later("Equipment"),
    "power": later("Power supply"),
    "points": later("Point machines"),
    "cables": later("Insulation"),
    "trends": later("Trends"),
}


def equipment_pages(source: Source) -> dict[str, EquipmentPage]:
    kinds = TreePage, PowerPage, PointsPage, CablesPage, TrendsPage
    return {name: kind(source) for name, kind in zip(TITLES, kinds, strict=True)}
