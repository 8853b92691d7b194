"""A guess stays marked in every output, and the top of each leads with what a manager asks."""

from dataclasses import replace

import pytest

from fcms_xl import solve, to_frames
from fcms_xl.core.plant import Guess
from fcms_xl.core.problems import Place
from fcms_xl.core.run import Run
from fcms_xl.report.html import report_html
from fcms_xl.report.html.decision import decision
from fcms_xl.report.summary import SUMMARY, summary
from fcms_xl.report.terminal import as_text

from ..business.shops import MACHINES, crossed
from ..business.test_claims import LOTS
from ..sheets import with_settings


def outputs(plant, design):
    cells = summary(plant, design, "").cells
    return report_html(Run(plant, design)), "\n".join(as_text(Run(plant, design))), str(cells)


def test_a_guess_is_marked_and_nothing_is_called_known_or_proven_cheapest():
    plant = replace(crossed(), guesses=(Guess("Demand", ("P",), Place("Parts", "B2")),))
    for text in outputs(plant, design := solve(plant)):
        assert "guesses for Demand" in text and "On guessed figures: move 2 machines, for 120" in text
        assert "is known" not in text and "Proven to be" not in text
    assert "Demand, units a year (a guess)" in list(to_frames(plant, design)["What must be true"].iloc[:, 0])


def test_a_cost_of_0_is_not_called_proven():
    plant = with_settings(crossed(Machines=["Machine,Current cell", "A,X", "B,Y", "C,X", "D,Y"]), intercell_move_cost=0)
    for text in outputs(plant, solve(plant)):
        assert "no saving can be worked out" in text and "cuts the trips between cells by 160" in text
        assert "Proven to be" not in text and "Staying put" not in text


def test_the_saving_the_lead_time_and_the_fullest_station_lead_and_holding_moves_no_cell():
    machines = [MACHINES, "A,1,X,50,125", "B,1,Y,90,200", "C,1,X,80,200", "D,1,Y,70,200"]
    plant = crossed("Holding rate,20%", "Intercell move time,25", "Currency,€", Parts=LOTS, Machines=machines)
    page, terminal, _ = outputs(plant, design := solve(plant))
    sheet, top = summary(plant, design, ""), decision(Run(plant, design))
    for text in (sheet.note, terminal, dict(top.answers)["What changes"]):
        assert "lead time falls from" in text and "The fullest station is A in Y, at 80.0%" in text
    assert [tile.label for tile in top.tiles] == ["You pay", "You save", "Paid back in", "Lead time"]
    assert top.tiles[0].value == "€120" and "Saving (€)" in page
    at = {name: sheet.cells[int(cell[1:]) - 3][1] for name, cell in SUMMARY.names.items() if cell[0] == "B"}
    assert (at["FCMS_Cost_relocations"], at["FCMS_Cost_holding"]) == (120, design.costs["holding"])
    assert sheet.charted == "E16:F22"
    assert sum(row[5] for row in sheet.cells[14:20]) == pytest.approx(design.total_cost)
