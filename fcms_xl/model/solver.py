"""The one module that runs a solver. Its answers are true: a time-out is never called optimal."""

from __future__ import annotations

import functools
import re
import shutil
import signal
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple

import highspy
import numpy as np
import pulp

from ..problems import FcmsError
from .arrays import Array
from .clock import Clock
from .program import Program, scale_for

CBC_COLUMNS = 250
"""Auto gives CBC a first, short try at models up to this size. Beyond it the benchmark has HiGHS ahead."""
GRACE = 0.7
"""Seconds that a solver gets to hand in its best solution once it has been told to stop."""
_NO_CONSOLE = getattr(subprocess, "CREATE_NO_WINDOW", 0)


class Outcome(NamedTuple):
    """``values`` are None without a solution. ``bound`` is infinite when there is proven to be none."""

    values: Array | None = None
    bound: float = -np.inf
    finished: bool = False
    duals: Array | None = None


INFEASIBLE = Outcome(None, np.inf, True)


class Job(NamedTuple):
    program: Program
    scale: float
    relax: bool
    gap: float
    nodes: int | None
    start: Mapping[int, float]


@dataclass
class Solver:
    """Runs programs with the solver that the settings ask for, and remembers which ones ran."""

    wanted: str = "Auto"
    used: set[str] = field(default_factory=set)

    @property
    def name(self) -> str:
        return " and ".join(sorted(self.used))

    def run(
        self,
        program: Program,
        clock: Clock,
        *,
        relax: bool = False,
        gap: float = 0,
        nodes: int | None = None,
        start: Mapping[int, float] | None = None,
        hard: bool = False,
    ) -> Outcome:
        """Minimise until the absolute ``gap``, the ``nodes`` or the clock run out. ``hard`` tells Auto to use HiGHS."""
        if not program.columns:
            holds = all({"<=": r.bound >= 0, ">=": r.bound <= 0, "==": r.bound == 0}[r.sense] for r in program.rows)
            return Outcome(np.zeros(0), 0, True, np.zeros(len(program.rows))) if holds else INFEASIBLE
        if not clock.left:
            return Outcome()
        dearest = max(program.costs)
        scale = scale_for(dearest / 1024 if dearest < 1 else dearest)
        job = Job(program, scale, relax, gap * scale, nodes, start or {})
        small = not hard and not relax and len(program.columns) <= CBC_COLUMNS
        outcome = None
        if self.wanted == "CBC" or (self.wanted == "Auto" and small):
            outcome = _run_cbc(job, clock)
            if outcome is None and self.wanted == "CBC":
                raise FcmsError("CBC does not run on this computer. Set Solver to Auto or HiGHS in Settings.")
        self.used.add("CBC" if outcome else "HiGHS")
        outcome = outcome or _run_highs(job, clock)
        duals = None if outcome.duals is None else outcome.duals / scale
        return outcome._replace(bound=outcome.bound / scale, duals=duals)

    def relaxation(self, program: Program) -> Relaxation | None:
        """None under CBC, whose command cannot go on from its last solve."""
        if self.wanted == "CBC":
            return None
        self.used.add("HiGHS")
        return Relaxation(program)


class Relaxation:
    """A program's LP, kept in HiGHS so that it solves again in milliseconds when a bound moves."""

    def __init__(self, program: Program) -> None:
        self._highs = _load(program, scale_for(max(program.costs)), relax=True)

    def limit(self, column: int, least: float, most: float) -> None:
        self._highs.changeColBounds(column, least, most)

    def solve(self, clock: Clock) -> float:
        """The objective, in units of its own; infinite without a solution."""
        self._highs.setOptionValue("time_limit", self._highs.getRunTime() + min(clock.left, 1e9))
        self._highs.run()
        solved = self._highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
        return float(self._highs.getObjectiveValue()) if solved else np.inf

    @property
    def values(self) -> Array:
        return np.array(self._highs.getSolution().col_value)


def _load(program: Program, scale: float, *, relax: bool) -> Any:
    model = highspy.HighsLp()
    rows, columns = program.rows, program.columns
    model.num_col_, model.num_row_ = len(columns), len(rows)
    model.col_cost_ = np.array(program.costs) * scale
    model.col_lower_ = np.zeros(len(columns))
    model.col_upper_ = np.array([np.inf if v.upBound is None else v.upBound for v in columns], float)
    model.row_lower_ = np.array([-np.inf if row.sense == "<=" else row.bound for row in rows])
    model.row_upper_ = np.array([np.inf if row.sense == ">=" else row.bound for row in rows])
    model.a_matrix_.format_ = highspy.MatrixFormat.kRowwise
    model.a_matrix_.start_ = np.cumsum([0, *(len(row.terms) for row in rows)])
    model.a_matrix_.index_ = program.positions(v for row in rows for v, _ in row.terms)
    model.a_matrix_.value_ = [weight for row in rows for _, weight in row.terms]
    if not relax:
        kinds = {pulp.LpInteger: highspy.HighsVarType.kInteger, pulp.LpContinuous: highspy.HighsVarType.kContinuous}
        model.integrality_ = [kinds[v.cat] for v in columns]
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("threads", 1)
    highs.passModel(model)
    return highs


def _run_highs(job: Job, clock: Clock) -> Outcome:
    highs = _load(job.program, job.scale, relax=job.relax)
    highs.setOptionValue("time_limit", min(clock.left, 1e9))
    highs.setOptionValue("mip_rel_gap", 0.0)
    highs.setOptionValue("mip_abs_gap", job.gap)
    if job.nodes is not None:
        highs.setOptionValue("mip_max_nodes", job.nodes)
    if job.relax and len(job.program.rows) > 5000:
        highs.setOptionValue("solver", "ipm")
    if job.start:
        highs.setSolution(
            len(job.start), np.array(list(job.start), np.int32), np.array(list(job.start.values()), float)
        )

    so_far: dict[str, Any] = {}

    def watch(event: Any) -> None:
        if not job.relax:
            so_far["bound"] = event.data_out.mip_dual_bound
        if clock.stopped:
            event.interrupt()

    for callback in (highs.cbSimplexInterrupt, highs.cbIpmInterrupt) if job.relax else (highs.cbMipInterrupt,):
        callback.subscribe(watch)
    highs.cbMipImprovingSolution.subscribe(lambda event: so_far.update(values=np.array(event.data_out.mip_solution)))
    # On a thread, so that Ctrl-C is heard, and so that we can walk away when HiGHS overruns its limit.
    thread = threading.Thread(target=highs.run, name="HiGHS")
    thread.start()
    while thread.is_alive() and clock.left:
        thread.join(0.05)
    thread.join(GRACE)
    if thread.is_alive():
        return Outcome(so_far.get("values"), min(so_far.get("bound", -np.inf), sys.float_info.max))

    status, solution, states = highs.getModelStatus(), highs.getSolution(), highspy.HighsModelStatus
    if status in (states.kInfeasible, states.kUnboundedOrInfeasible):
        return INFEASIBLE
    solved = status == states.kOptimal
    if job.relax or not any(v.cat == pulp.LpInteger for v in job.program.columns):
        if not solved:
            return Outcome()
        return Outcome(np.array(solution.col_value), highs.getObjectiveValue(), True, np.array(solution.row_dual))
    info = highs.getInfo()
    found = info.primal_solution_status == highspy.SolutionStatus.kSolutionStatusFeasible
    trusted = solved or status in (states.kTimeLimit, states.kInterrupt, states.kSolutionLimit)
    bound = info.mip_dual_bound if trusted and np.isfinite(info.mip_dual_bound) else -np.inf
    return Outcome(np.array(solution.col_value) if found else None, bound, solved)


@functools.cache
def cbc_path() -> str | None:
    """PuLP's own CBC, else one on the PATH."""
    own = pulp.PULP_CBC_CMD.pulp_cbc_path
    return shutil.which(str(Path(own).resolve())) or shutil.which("cbc")


def _run_cbc(job: Job, clock: Clock) -> Outcome | None:
    """None if CBC cannot start, or fails. It runs in its own folder, as it cannot take a path with a space."""
    program = cbc_path()
    if program is None:
        return None
    with tempfile.TemporaryDirectory(prefix="fcms-", ignore_cleanup_errors=True) as name:
        folder = Path(name)
        written = job.program.to_pulp(job.scale).writeMPS(str(folder / "model.mps"), rename=1)[0]
        command = [program, "model.mps", "-timeMode", "elapsed", "-seconds", f"{min(clock.left, 1e7):.3f}"]
        # CBC's preprocessing cuts off the optimum of about one small plant in 2,000, and calls the rest optimal.
        command += ["-preprocess", "off", "-allowableGap", repr(job.gap), "-ratioGap", "0"]
        if job.nodes is not None:
            command += ["-maxNodes", str(job.nodes)]
        command += ["-initialSolve" if job.relax else "-solve", "-printingOptions", "all", "-solution", "answer.txt"]
        with (folder / "log.txt").open("wb") as log:
            try:
                process = subprocess.Popen(
                    command, cwd=folder, stdin=subprocess.DEVNULL, stdout=log, stderr=log, creationflags=_NO_CONSOLE
                )
            except OSError:
                return None
            _supervise(process, clock)
        if process.returncode or not (folder / "answer.txt").exists():
            return None if clock.left else Outcome()
        answer, report = ((folder / file).read_text("latin-1") for file in ("answer.txt", "log.txt"))
    return _read_cbc(job, job.program.positions(written), answer, report, cut_short=not clock.left)


def _supervise(process: subprocess.Popen[bytes], clock: Clock) -> None:
    """CBC can overrun its own limit. On SIGINT it writes its best solution; failing that it is killed."""
    try:
        while process.poll() is None and clock.left:
            time.sleep(0.003)
        if process.poll() is None and sys.platform != "win32":
            process.send_signal(signal.SIGINT)
        process.wait(GRACE)
    except subprocess.TimeoutExpired:
        pass
    finally:
        process.kill()
        process.wait()


def _read_cbc(job: Job, order: list[int], answer: str, report: str, *, cut_short: bool) -> Outcome:
    verdict, *lines = answer.splitlines() or [""]
    if verdict.startswith(("Infeasible", "Integer infeasible")):
        return Outcome() if cut_short else INFEASIBLE  # stopped early, CBC can also say infeasible
    solved = verdict.startswith("Optimal")
    printed = re.search(r"^Lower bound:\s+(-?[\d.]+)$", report, re.MULTILINE)
    bound = float(printed[1]) - 0.0005 if printed else -np.inf  # it has three decimals
    if not solved and (job.relax or not verdict.startswith("Stopped") or "no integer solution" in verdict):
        return Outcome(None, bound)  # the file holds numbers all the same
    table = np.array([line.split()[-2:] for line in lines], float)
    rows = len(job.program.rows)
    values = np.zeros(len(order))
    values[order] = table[rows:, 0]
    if solved:
        objective = float(verdict.split()[-1])
        bound = max(bound, objective - job.gap) if printed or "gap" in verdict else objective
    return Outcome(values, bound, solved, table[:rows, 1])
