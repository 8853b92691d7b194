"""Whatever mix of the shop's columns a plant has, each writer takes each kind of result."""

import json

import pytest

from fcms_xl import compare, find_families, read, solve, to_frames, write
from fcms_xl.core.run import Run
from fcms_xl.report.json_report import as_json
from fcms_xl.report.terminal import as_text
from scripts.hostile.draw import drawn


@pytest.mark.parametrize("seed", range(12))
def test_every_result_is_written_in_every_form(seed, tmp_path):
    plant = drawn(seed, kind=seed % 3 > 0)
    design = solve(plant, sensitivity=True)
    for number, result in enumerate((design, compare(plant), find_families(plant))):
        write(page := tmp_path / f"{number}.html", plant, result)
        write(book := tmp_path / f"{number}.xlsm", plant, result)
        assert ("<h1" in page.read_text("utf-8"), read(book).parts) == (True, plant.parts)
        assert to_frames(plant, result)
    assert json.loads(json.dumps(as_json(Run(plant, design)), allow_nan=False))["status"] == design.status
    assert as_text(Run(plant, design))
