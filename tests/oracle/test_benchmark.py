"""The peers solve the problem that we do, and the tables say what the traces hold."""

import json

import pytest

from benchmarks.__main__ import main
from benchmarks.contenders import Run
from benchmarks.plain_model import under
from benchmarks.plants import generated
from benchmarks.shops import shop
from benchmarks.solving import against_each, against_the_best, every_run
from scripts.hostile.optimum import optimum
from scripts.hostile.shop import Shop

from ..sheets import read_sheets, sheets_of, with_settings

PLANTS = {
    "tight": generated(6, 4, 2, 0.02),
    "move costs": generated(6, 6, 2, 0.2, move_cost=40),
}


@pytest.mark.parametrize("peer", ["CBC", "HiGHS"])
@pytest.mark.parametrize("name", ["tight", "move costs", "shop"])
def test_a_peer_has_the_true_optimum(peer, name, monkeypatch):
    monkeypatch.setattr("benchmarks.shops.COPIES_A_CELL", 3)
    plant = with_settings(PLANTS.get(name) or shop(4, 2, seed=1), gap_tolerance=0)
    trace, bound = under(peer, plant)
    assert (trace[-1][1], bound) == pytest.approx([float(optimum(Shop(plant)).figures.cost)] * 2)


def test_a_generated_shop_can_be_typed_in():
    assert read_sheets(sheets_of(plant := shop(60, 3))) == plant


def run(contender, *trace):
    return Run("shop-60", contender, 30, list(trace), 90, 30, 100)


def test_the_best_peer_is_the_cheapest_and_then_the_quickest():
    peers = [run("CBC", (1, 110)), run("HiGHS", (2, 120), (20, 100)), run("SCIP", (10, 100)), run("CP-SAT")]
    rows = [list(against_the_best([run("fcms-xl", *trace), *peers]))[1][2:8] for trace in ([(2, 100), (3, 90)], [])]
    assert rows == [
        ("SCIP", "10.0 s", "2.0 s", "5.0", "11.11%", "0.000%"),
        ("SCIP", "10.0 s", "never", "", "", "no design"),
    ]
    assert [row[2:4] for row in every_run(peers)][-2:] == [("100", "10.000%"), ("no design", "")]


def test_the_worst_seed_is_shown():
    second = [each._replace(seed=1) for each in (run("fcms-xl", (4, 100)), run("CBC", (8, 100)), run("SCIP"))]
    runs = [run("fcms-xl", (1, 90)), run("CBC", (9, 100)), run("SCIP"), *second]
    assert list(against_the_best(runs))[1][1:8] == ("2", "CBC", "8.0 s", "4.0 s", "2.0", "0.00%", "10.000%")
    assert list(against_each(runs))[1][1:] == ("2.0", "no design")


def test_our_run_is_set_against_stored_peers(tmp_path, capsys):
    path = tmp_path / "results.json"
    path.write_text(json.dumps({"tight-200/0/SCIP": run("SCIP", (12.5, 1))._replace(case="tight-200")._asdict()}))
    main(["--plant", "tight-200", "--contender", "fcms-xl", "--limit", "0.5", "--seeds", "1", "--results", str(path)])
    assert "| 200 x 20, tight | 1 | SCIP | 12.5 s | never |" in capsys.readouterr().out
    assert list(json.loads(path.read_text())) == ["tight-200/0/SCIP", "tight-200/0/fcms-xl"]
