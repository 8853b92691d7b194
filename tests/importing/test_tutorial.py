"""The tutorial agrees with the product."""

import re
import shlex
from pathlib import Path

import pytest

from fcms_xl import import_routings
from fcms_xl.examples import shop

ROOT = Path(__file__).parents[2]


def test_the_tutorial_gives_what_it_says(command, tmp_path, monkeypatch):
    """Its figures are those of the imported workbook. Other tests solve the shop example."""
    tutorial, said = (ROOT / "docs/tutorial.md").read_text("utf-8"), ""
    monkeypatch.chdir(tmp_path)
    for line in re.findall(r"```sh\nfcms-xl (.*plant\.xlsm.*)\n```", tutorial):
        patient = ["--set", "Time limit=900"] * (not line.startswith("import"))
        code, out, _ = command(*(ROOT / word if "/" in word else word for word in shlex.split(line)), *patient)
        assert code == 0, line
        said += out
    prose = re.sub(r"(?s)```.*?```", "", tutorial)
    quotes = [" ".join(quote.split()) for quote in re.findall(r"`([^`]*)`", prose) if re.search(r"\d", quote)]
    quotes += [line.removesuffix("...") for line in re.findall(r"(?s)```text\n(.*?)```", tutorial)[0].splitlines()]
    assert (len(quotes), [quote for quote in quotes if quote not in said]) == (10, [])


def test_the_tutorials_export_is_the_shop_example():
    imported, example = import_routings(ROOT / "docs/export").plant, shop()
    assert imported.parts == example.parts
    assert imported.routes == tuple(row._replace(setup=row.setup or None) for row in example.routes)
    for ours in imported.machines:
        theirs = example.machine_named[ours.machine]
        assert (ours.capacity, ours.copies, ours.current) == (theirs.capacity, theirs.copies, theirs.current)
        assert ours.operating_cost == pytest.approx(theirs.operating_cost)
