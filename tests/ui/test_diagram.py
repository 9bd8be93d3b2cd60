from itertools import combinations

import pytest
from PySide6.QtCore import QPoint, QPointF, QRectF, Qt

from app.station.yard_state import decode_state, state_size
from ui.diagram.navigator import Navigator
from ui.diagram.scene import Overlay, Scene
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
