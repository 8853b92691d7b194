"""Max load and Downtime cut the capacity of Eq. 6, and the advice knows it."""

import pytest

from fcms_xl import export, solve
from fcms_xl.search.diagnosis.params import DiagnosisParams

from ..sheets import mended, read_sheets, tiny
from .test_rules import settings

DOWN = "Machine,Operating cost,Capacity,Downtime"


def plant_with(machines, max_load):
    return read_sheets(tiny(Machines=[DOWN, *machines], Settings=settings(f"Max load,{max_load}")))


@pytest.mark.parametrize(
    ("downtime", "max_load", "total"), [("", "75%", 30), ("25%", "100%", 30), ("", "74%", 40), ("50%", "50%", 50)]
)
def test_a_machine_takes_only_what_is_left(downtime, max_load, total):
    assert solve(plant_with([f"A,1,40,{downtime}", "B,2,,"], max_load)).total_cost == total


def test_an_export_has_the_limit(tmp_path):
    export(plant_with(["A,1,40,50%", "B,2,,"], "60%"), tmp_path / "model.lp")
    assert "<= 12.00000001" in (tmp_path / "model.lp").read_text()


@pytest.mark.parametrize(("largest_exact", "cure"), [(0, "100%"), (10_000, "66.7%")])
def test_max_load_gives_way_before_a_capacity(largest_exact, cure, monkeypatch):
    monkeypatch.setattr(DiagnosisParams, "largest_exact", largest_exact)
    plant = plant_with(["A,1,30,", "B,2,30,50%"], "50%")
    (problem,) = (design := solve(plant)).problems
    assert f"Max load of 50%. Raise Max load to {cure}" in problem.message and problem.place.sheet == "Settings"
    assert solve(mended(plant, design)).found


def test_a_capacity_is_raised_as_it_is_typed_where_a_full_load_would_not_do():
    plant = plant_with(["A,1,20,50%", "B,2,0,"], "80%")
    (problem,) = (design := solve(plant)).problems[:1]
    assert "25 time units a year but has 20, given its Downtime of 50% and the Max load of 80%" in problem.message
    assert solve(mended(plant, design)).found
