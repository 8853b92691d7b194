"""The commands and functions for families, places and the page."""

import json
import subprocess
import sys

import pytest

import fcms_xl

from .sheets import cells_of, save_csv

SHEETS = {
    "Parts": [["Part", "Demand"], ["P", 10], ["Q", 20]],
    "Machines": [["Machine", "Count"], ["Säge", 2], ["Lathe", 1], ["Mill", 1], ["Hone", 1]],
    "Routes": [["Part", "Step", "Machine"], ["P", 1, "Säge"], ["P", 2, "Lathe"], ["Q", 1, "Mill"], ["Q", 2, "Hone"]],
}


@pytest.fixture
def folder(tmp_path):
    return save_csv(SHEETS, tmp_path / "p")


def test_families_as_json_a_working_copy_and_frames(command, folder):
    answer = json.loads(command("families", folder, "--json")[1])
    assert (answer["status"], answer["grouping_efficacy"]) == ("optimal", 1)
    assert answer["families"]["P"] == answer["machines"]["Lathe"] != answer["machines"]["Mill"]
    assert command("families", folder)[0] == 0
    plant = fcms_xl.read(folder.with_name("p.families.xlsm"))
    families = fcms_xl.find_families(plant)
    assert (plant, families.machines) == (fcms_xl.read(folder), answer["machines"])
    assert "Families" in fcms_xl.to_frames(plant, families)


def test_too_many_families_are_refused(command, folder):
    code, out, _ = command("families", folder, "--json", "--set", "Number of families=3")
    assert (code, json.loads(out)["status"]) == (2, "invalid")


def test_families_of_a_plant_with_other_errors_make_no_copy_that_lacks_data(command, tmp_path):
    code, out, _ = command(
        "families", save_csv(SHEETS | {"Cells": [["Cell", "Max machines"], ["A", "x"]]}, tmp_path / "p")
    )
    assert (code, "Cells!B2" in out, (tmp_path / "p.families.xlsm").exists()) == (0, True, False)
    assert "Families" in cells_of(tmp_path / "p.families.xlsx")


def test_a_plant_without_cells_is_exported_with_its_families(command, folder):
    assert command("export", folder, model := folder.with_name("m.lp"))[0] == 0
    assert "F2" in model.read_text()
    code, out, _ = command("export", folder, folder.with_name("n.lp"), "--set", "Number of families=3")
    assert (code, out.endswith("Nothing was written.\n")) == (2, True)


def test_a_grid_of_places_goes_to_a_new_copy_that_gets_a_floor(command, folder):
    assert "with 6 places" in command("places", folder, "--size", "2x3", "--spacing", 5)[1]
    plant = fcms_xl.read(folder.with_name("p.places.xlsm"))
    assert [(row.place, row.x, row.y) for row in plant.floor_places[2:4]] == [("A3", 10, 0), ("B1", 0, 5)]
    assert fcms_xl.solve(plant).floor.travel == 5 * 30
    assert "exists already" in command("places", folder)[2]
    assert len(fcms_xl.with_grid_of_places(plant).floor_places) == 6


def test_a_hall_goes_to_a_new_copy_whose_floor_is_drawn_for_cad(command, tmp_path):
    header, *rows = SHEETS["Machines"]
    folder = save_csv(
        SHEETS | {"Machines": [[*header, "Width", "Depth"], *([*row, 2, 3] for row in rows)]}, tmp_path / "p"
    )
    assert "with 2 bays" in command("hall", folder, "--length", 12, "--width", 10, "--aisle", 3)[1]
    (drawing := tmp_path / "p.dxf").write_text("my own drawing")
    for _ in range(2):
        assert command("solve", tmp_path / "p.hall.xlsm", "-o", drawing)[0] == 0
    assert "Lathe" in drawing.read_text("utf-8")
    assert [path.read_text() for path in tmp_path.glob("p (kept*")] == ["my own drawing"]
    assert "only a solve" in command("families", folder, "-o", drawing)[2]


def test_a_grid_that_cannot_serve_is_refused(command, folder, template):
    assert "4 places, too few for the 5 machines" in command("places", folder, "--size", "2x2")[1]
    assert "Fill in Step" in command("places", template)[1]
    assert not list(folder.parent.glob("*.places.xlsm"))


def test_one_solve_writes_a_page_and_a_workbook_and_keeps_another_page(command, template):
    (page := template.with_name("r.html")).write_text("<p>mine</p>")
    for _ in range(2):
        assert command("solve", template, "-o", page, "-o", template.with_name("r.xlsx"))[0] == 0
    assert "137,46" in page.read_text("utf-8")
    assert sorted(path.name for path in page.parent.glob("r*")) == ["r (kept 1).html", "r.html", "r.xlsx"]
    assert page.with_name("r (kept 1).html").read_text() == "<p>mine</p>"


def test_the_encoding_can_be_named(command, tmp_path, capsys):
    folder = save_csv(SHEETS, tmp_path / "p", "cp850")
    assert "Säge" in json.loads(command("families", folder, "--json", "--encoding", "cp850")[1])["machines"]
    assert "Säge" in command("import", folder / "Routes.csv", "--encoding", "cp850")[1]
    with pytest.raises(SystemExit, match="2"):
        command("check", folder, "--encoding", "klingon")
    assert "klingon is not known" in capsys.readouterr().err


def test_the_papers_example_loads_no_heavy_library(template):
    heavy = "{'numba', 'scipy', 'pandas', 'jinja2', 'xlwings'} & {*sys.modules}"
    code = f"import sys, fcms_xl.cli; fcms_xl.cli.main(sys.argv[1:]); print({heavy})"
    done = subprocess.run([sys.executable, "-c", code, "solve", template], capture_output=True, text=True)
    assert done.stdout.splitlines()[-2:] == [f"Wrote {template.with_name('plant.solved.xlsm')}", "set()"]
