"""The sheets of the business case and of the review."""

import openpyxl
import pytest

from fcms_xl import solve, to_frames, write
from fcms_xl.examples import paper
from scripts.calc import running_calc, uno_python

from ..sheets import with_settings
from .shops import MACHINES, crossed


def growing():
    """Costs rise, and a second B is bought in year 3."""
    machines = [MACHINES, "A,1,X,150", "B,1,Y,190,110,1,44", "C,1,X,80", "D,1,Y,70"]
    plant = crossed(Machines=machines, Demand_by_year=["Part,Year,Demand", "P,3,120"])
    return with_settings(plant, annual_cost_increase=0.03)


def named_cells(path):
    book = openpyxl.load_workbook(path)
    return {name: book[sheet][cell].value for name, it in book.defined_names.items() for sheet, cell in it.destinations}


@pytest.mark.skipif(not uno_python(), reason="needs LibreOffice Calc and python3-uno")
@pytest.mark.xdist_group("calc")
def test_a_spreadsheets_own_npv_and_irr_give_our_figures(tmp_path):
    write(path := tmp_path / "case.xlsx", growing(), design := solve(growing()))
    case = design.business_case
    assert [row.year for row in design.purchases] == [3]
    with running_calc(tmp_path) as calc:
        calc("open", path)
        formulas = (
            "B15+NPV(10%;B16:B18)",
            "IRR(B15:B18)",
            "FCMS_Saving",
            "FCMS_IRR",
            "FCMS_Payback",
            "FCMS_Investment",
        )
        for row, formula in enumerate(formulas, 1):
            calc("type_in", "Business case", f"K{row}:K{row}", f"={formula}")
        found = [value for [value] in calc("values", "Business case", "K1:K6")]
        assert found == pytest.approx(
            [case.saving, case.irr, case.saving, case.irr, case.payback_years, case.investment]
        )
        assert calc("values", "Business case", "A20")[0][0].endswith("NPV(10%,B16:B18), and the IRR is IRR(B15:B18).")
        assert calc("charted", "Business case")[0] == pytest.approx([flow.amount for flow in case.cash_flows])
        assert calc("charted", "Which machine first") == [pytest.approx([stage.saving for stage in design.stages])]


def test_a_figure_that_does_not_exist_is_a_word_and_never_0(tmp_path):
    plant = crossed(Machines=[MACHINES, "A,1,X,9000", "B,1,Y,9000", "C,1,X,9000", "D,1,Y,9000"])
    write(path := tmp_path / "case.xlsx", plant, solve(plant))
    cells = named_cells(path)
    assert [cells[f"FCMS_{name}"] for name in ("Saving", "Payback", "IRR")] == [0, "none", "none"]


def test_each_table_is_a_dataframe():
    frames = to_frames(growing(), design := solve(growing()))
    assert frames["Cash flow"]["Discounted"].sum() == pytest.approx(design.business_case.saving)
    assert list(frames["To move and buy"]["When"]) == ["Now", "Now", "Start of year 3"]
    assert list(frames["Which machine first"]["At most"]) == ["1 move", "2 moves"]
    assert list(frames["Volumes"]["Part"]) == ["P", "Q"]
    assert frames["From-to"].set_index("From").loc["C", "D (X)"] == 60


def test_the_papers_plant_gets_a_review_but_no_business_case():
    frames = to_frames(paper(), design := solve(paper()))
    assert frames["Moves between cells"]["Trips a year"].sum() == design.intercell_traffic
    assert frames["Review"]["Parts"].sum() == len(paper().parts)
    assert not {"Business case", "Which machine first"} & set(frames)
