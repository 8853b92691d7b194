"""Compiled loops, where they can be kept and where they cannot."""

import os
from unittest.mock import Mock

from numba.core import caching

from benchmarks.plants import generated_shop
from fcms_xl import solve
from fcms_xl import warm_up as warming
from fcms_xl.compiling.compiled import compiled
from fcms_xl.families import loops as families_loops
from fcms_xl.floor import loops as floor_loops
from fcms_xl.search.layout import improver
from fcms_xl.warm_up import compile_ahead, warm_up

from ..sheets import with_settings


def test_a_loop_runs_where_no_folder_can_be_written(monkeypatch):
    def refuse(_):
        raise PermissionError

    monkeypatch.setattr(caching._CacheLocator, "ensure_cache_path", refuse)
    double = compiled(lambda number: 2 * number)
    assert (double(21), double.stats.cache_path, len(double.signatures)) == (42, None, 1)


def test_the_warm_up_compiles_the_one_form_that_each_loop_needs():
    warm_up()
    assert [len(loop.signatures) for loop in (families_loops.walk, floor_loops.try_swaps)] == [1, 1]


def test_one_process_compiles_ahead_unless_it_has_died(tmp_path, monkeypatch):
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path))
    monkeypatch.setattr(warming.subprocess, "Popen", started := Mock())
    assert (compile_ahead(), compile_ahead(), started.call_count) == (True, True, 1)
    os.utime(*tmp_path.iterdir(), (0, 0))
    assert (compile_ahead(), started.call_count) == (True, 2)
    warm_up()
    assert (compile_ahead(), started.call_count) == (False, 2)


def test_a_solve_that_waits_for_the_compiler_gives_a_design_and_says_to_solve_again(monkeypatch):
    warm_up()
    monkeypatch.setattr(improver, "annealing_is_ready", lambda: False)
    design = solve(with_settings(generated_shop(60, 3), time_limit=3))
    assert design.status == "feasible"
    assert any("Solve again" in problem.message for problem in design.problems)
