from itertools import combinations, product

import pytest
from PySide6.QtCore import QPoint, QPointF, QRectF, Qt
from PySide6.QtGui import QColor

from app.onboard.cycle.cab_view import Outline
from app.plans.place_names import is_id
from app.protocols.orders import TemporaryLimit
from app.station.features import Lie
from app.station.position import Direction, Position, Span
from app.station.yard_state import Aspect, YardState, decode_state, state_size
from tests.support import clause, training_yard
from tests.ui.reading import flaws, read
from ui import theme
from ui.diagram.navigator import Navigator
from ui.diagram.scene import Overlay, Scene
from ui.diagram.tag_placer import TagPlacer
from ui.diagram.view import Diagram


@pytest.fixture
def diagram_of(qtbot):
    def make(station):
        diagram = Diagram(Scene(station))
        qtbot.addWidget(diagram)
        diagram.resize(1200, 500)
        diagram.show_overlay(Overlay(yard=decode_state(station, bytes(state_size(station)))))
        return diagram

    return make


def labels(diagram):
    diagram.grab()
    return diagram.labels


@pytest.mark.parametrize("name", ["yard", "niehl"])
def test_labels_never_overlap_at_any_zoom(diagram_of, request, name):
    diagram = diagram_of(request.getfixturevalue(name))
    for _ in range(6):
        assert not any(a.intersects(b) for (_, a), (_, b) in combinations(labels(diagram), 2))
        assert not [text for text, _ in diagram.labels if is_id(text)]
        diagram.zoom(1.5)


def test_every_signal_and_turnout_of_the_training_yard_is_named(diagram_of, yard):
    diagram = diagram_of(yard)
    diagram.resize(1560, 260)
    assert {text for text, _ in labels(diagram)} >= yard.signals.keys() | yard.turnouts.keys()


def test_labels_thin_out_with_distance(diagram_of, niehl):
    diagram = diagram_of(niehl)
    diagram.resize(640, 400)
    far = {text for text, _ in labels(diagram)}
    diagram.search("D57")
    assert (any(text.endswith("道") for text in far), far & niehl.signals.keys()) == (True, set())
    assert "D57" in {text for text, _ in labels(diagram)}


def test_far_out_a_signal_that_is_open_or_sought_keeps_its_name_and_any_tells_it(diagram_of, niehl):
    diagram = diagram_of(niehl)
    diagram.resize(640, 400)
    diagram.show_overlay(Overlay(yard=YardState({"D57": Aspect.WHITE}, {}), named=frozenset({"D44"})))
    assert {text for text, _ in labels(diagram)} & niehl.signals.keys() == {"D57", "D44"}
    assert diagram.name_at(diagram.signal_lamps["D36"]) == "D36"


@clause("VSTR 7.5.1")
def test_with_the_feed_lost_signals_show_stop_and_turnouts_no_indication(diagram_of, yard):
    diagram = diagram_of(yard)
    diagram.resize(2400, 500)

    def seen(overlay):
        """Of each lamp, and of all that is painted about each turnout."""
        diagram.show_overlay(overlay)
        image, names = diagram.grab().toImage(), dict(diagram.labels)
        areas = [names[name].toRect() for name in yard.turnouts]
        areas += [QRectF(at, at).adjusted(-9, -9, 9, 9).toRect() for at in diagram.blades.values()]
        colours = {
            image.pixelColor(x, y).name()
            for area in areas
            for x in range(area.left(), area.right())
            for y in range(area.top(), area.bottom())
        }
        lamps = {name: image.pixelColor(at.toPoint()).name() for name, at in diagram.signal_lamps.items()}
        return lamps, colours

    every_way_open = YardState(
        dict.fromkeys(yard.signals, Aspect.WHITE), dict.fromkeys(yard.turnouts, Lie.NORMAL)
    )
    lamps, colours = seen(Overlay(yard=every_way_open))
    assert (set(lamps.values()), theme.NORMAL in colours) == ({theme.WHITE_ASPECT}, True)
    lamps, colours = seen(Overlay())
    assert lamps == {
        name: theme.BLUE_ASPECT if signal.type == "shunting" else theme.OCCUPIED
        for name, signal in yard.signals.items()
    }
    assert colours & {theme.NORMAL, theme.REVERSE, theme.FREE, theme.OCCUPIED} == {theme.OCCUPIED}


def test_search_geographic_view_zoom_and_pan(diagram_of, yard, qtbot):
    diagram = diagram_of(yard)
    navigator, middle = Navigator(diagram), QRectF(diagram.rect()).center()
    qtbot.addWidget(navigator)
    qtbot.mouseClick(navigator.geographic, Qt.MouseButton.LeftButton)
    assert diagram.scene.as_surveyed
    assert diagram.view.m11() == pytest.approx(diagram.view.m22())
    qtbot.keyClicks(navigator.search, "d24\r")
    place = diagram.scene.places()["D24"]
    assert (diagram.view.map(place) - middle).manhattanLength() < 1
    scale = diagram.view.m11()
    qtbot.mouseClick(navigator.zoom_out, Qt.MouseButton.LeftButton)
    assert diagram.view.m11() == pytest.approx(scale / 1.5)
    qtbot.mousePress(diagram, Qt.MouseButton.LeftButton, pos=QPoint(100, 100))
    qtbot.mouseMove(diagram, QPoint(160, 130))
    qtbot.mouseRelease(diagram, Qt.MouseButton.LeftButton, pos=QPoint(160, 130))
    assert (diagram.view.map(place) - middle - QPointF(60, 30)).manhattanLength() < 1
    qtbot.keyClicks(navigator.search, "9\r")
    assert navigator.search.placeholderText() == "No “d249” here"


def test_a_locomotives_tag_leaves_no_name_half_covered(diagram_of, niehl, monkeypatch):
    monkeypatch.setattr(
        Diagram, "_frame", property(lambda _: (), lambda *_: None), raising=False
    )  # keeps no picture
    diagram = diagram_of(niehl)
    diagram.resize(1000, 240)
    before = dict(labels(diagram))
    for track in sorted(niehl.tracks, key=niehl.length_m)[-12:]:
        middle = Position(track, niehl.length_m(track) / 2, Direction.ALONG)
        outline = Outline(locomotive=(), wagons=(), leading_end=middle, middle=middle, name="5001")
        diagram.show_overlay(Overlay(yard=diagram.overlay.yard, consists=[outline]))
        assert not [flaw for flaw in flaws(diagram, niehl) if "contrast" in flaw], track
    assert dict(labels(diagram)) == before


def test_the_tags_of_two_limits_side_by_side_do_not_read_as_one_number(diagram_of):
    diagram = diagram_of(training_yard())
    diagram.resize(540, 200)
    limits = [
        TemporaryLimit(serial=kmh, name="3道", spans=(Span("3G", from_m, from_m + 40),), speed_kmh=kmh)
        for kmh, from_m in ((5, 400), (3, 355))
    ]
    diagram.show_overlay(Overlay(yard=diagram.overlay.yard, limits=limits))
    lower, higher = (next(one.area for one in read(diagram) if one.text == text) for text in ("≤3", "≤5"))
    assert abs(higher.center().y() - lower.center().y()) > 0.8 * lower.height()


def test_far_out_no_free_track_strikes_a_name_through_and_no_name_hides_an_occupied_one(diagram_of, niehl):
    diagram = diagram_of(niehl)
    diagram.resize(1000, 240)

    def under_the_names(occupied):
        diagram.show_overlay(Overlay(yard=YardState({}, {}, occupied)))
        image, boxes = diagram.grab().toImage(), [area.toRect() for _, area in diagram.labels]
        inside = (product(range(box.left(), box.right()), range(box.top(), box.bottom())) for box in boxes)
        return [image.pixelColor(x, y) for pixels in inside for x, y in pixels]

    ink = QColor(theme.ACCENT)
    assert all(
        abs(pixel.hue() - ink.hue()) < 6 for pixel in under_the_names(frozenset()) if pixel.value() > 60
    )
    assert any(pixel.red() > 2 * pixel.blue() + 60 for pixel in under_the_names(frozenset(niehl.sections)))


def test_a_tag_never_lies_on_another_locomotive_or_a_lamp():
    name, plate = QRectF(80, 78, 40, 14), QRectF(80, 92, 40, 16)
    lamp, other = QPointF(100, 116), QPointF(100, 68)
    placer = TagPlacer(QRectF(0, 0, 200, 200), 1.0, [name], [lamp])
    placer.keep_off([plate.center(), other])
    placed, covered = placer.place(plate, [])
    assert (covered, placed.contains(lamp), placed.contains(other), placed.intersects(plate)) == (
        [],
        *[False] * 3,
    )
