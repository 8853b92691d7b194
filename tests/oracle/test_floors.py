"""Solve and Evaluate pass the oracle for floors, and the oracle catches planted faults."""

from unittest.mock import patch

import pytest

import fcms_xl
from fcms_xl.core import distance
from fcms_xl.core.plant import Bay
from scripts.hostile.floors.draw import drawn
from scripts.hostile.floors.ground import trip_length
from scripts.hostile.floors.trial import check_own_answer, trial
from scripts.hostile.floors.typing_in import typed_in


def false_kinds(seed):
    return [finding.kind for finding in trial(seed) if finding.false]


def test_a_trip_goes_round_bays_that_stand_back_to_back():
    bays = (Bay("South", 0, 0, 10, 2), Bay("North", 0, 4, 10, -2))
    assert trip_length(bays, (3, 0), (4, 4)) == 3 + 4 + 4


@pytest.mark.parametrize("seed", range(1, 10))
def test_no_verdict_on_a_floor_is_false(seed):
    assert false_kinds(seed) == []


@pytest.mark.parametrize("seed", range(12, 18))
def test_solves_answer_costs_the_same_as_a_layout(seed):
    plant = drawn(seed)
    design = fcms_xl.solve(typed_in(plant))
    assert design.found
    assert list(check_own_answer(plant, design)) == []


FAULTS = {
    "free shift": ("fcms_xl.core.relocations.pays_for_its_place", lambda *_: False, "relocation cost", 9),
    "straight trips": ("fcms_xl.core.floor_costing.distances", lambda _, at: distance.distances((), at), "travel", 9),
    "Fixed ignored": ("fcms_xl.core.breaches._fixed", lambda *_: (), "no warning", 5),
    "moves in any order": ("fcms_xl.core.relocations._in_order", lambda moves, _: tuple(moves), "move list", 2),
}
"""Each fault has the function that it replaces, its stand-in, the finding that it must cause, and a seed."""


@pytest.mark.parametrize("fault", FAULTS)
def test_a_planted_fault_is_caught(fault):
    target, stand_in, kind, seed = FAULTS[fault]
    with patch(target, stand_in):
        assert f"Evaluate: {kind}" in false_kinds(seed)
