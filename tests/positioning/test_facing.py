"""A direction that the driver enters is held against what movement has shown."""

import pytest

from app.positioning.facing_proof import FacingProof
from tests.positioning.rig import Run

CABS = pytest.mark.parametrize("cab", [{}, {"wheels": None, "tax": 1}], ids=["wheels", "tax"])


def driven(**cab):
    return Run(**cab).go(10, 8).go(0, 12)


def faces_truly(run):
    return run.go(0, 0.2).estimate.intervals[0].position.direction is run.truth.direction


@CABS
@pytest.mark.parametrize("satellites", [True, False])
def test_a_facing_that_movement_has_disproved_is_refused(cab, satellites):
    run = driven(**cab).set(satellites=satellites).go(0, 5)
    assert not run.positioner.face(run.truth.reversed())
    assert not run.go(0, 61).positioner.place(run.now_s, run.truth.reversed())
    assert faces_truly(run)
    assert run.positioner.face(run.truth)
    assert run.positioner.place(run.now_s, run.truth)


@CABS
def test_a_driver_who_insists_is_believed_until_the_next_move(cab):
    run = driven(**cab)
    assert [run.go(0, wait_s).positioner.face(run.truth.reversed()) for wait_s in (0, 0.3, 3)] == [
        False,
        False,
        True,
    ]
    assert not faces_truly(run)
    assert faces_truly(run.go(10, 10))


@CABS
def test_an_entry_alone_proves_nothing(cab):
    run = Run(**cab)
    assert run.positioner.face(run.truth.reversed())


def test_reversed_wheels_do_not_prove_a_wrong_facing():
    run = driven(wheels=(-1, -1), faced=False)
    assert run.positioner.face(run.truth)


def test_a_proof_lapses_once_the_heading_cannot_be_followed():
    proof = FacingProof()
    proof.count(10)
    proof.follow(40, oriented=False)
    assert not proof.gives_way(0.0)
    proof.follow(40, oriented=False)
    assert proof.gives_way(0.1)
