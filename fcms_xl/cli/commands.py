"""The commands that work on a plant. Each gives its exit code."""

from __future__ import annotations

import json
import sys
from argparse import Namespace
from pathlib import Path

from .. import api
from ..analyses import ANALYSES, perform
from ..core.plant import Plant
from ..core.problems import InvalidInput, Problem, in_plain_words
from ..core.run import Run, refused
from ..examples import EXAMPLES
from ..files.opening import open_book
from ..output import check_new, check_output, default_output, write_new, write_run
from ..report.json_report import as_json
from ..report.terminal import as_text, progress_line
from ..solvers.clock import interruptible
from . import FAILED as FAILED

EXIT_CODES = {"optimal": 0, "feasible": 0, "invalid": 2, "infeasible": 3, "unknown": 4}


def new(arguments: Namespace) -> int:
    write_new(arguments.book, Plant() if arguments.empty else EXAMPLES[arguments.example](), grid=arguments.grid)
    print(f"Wrote {arguments.book}")
    return 0


def import_export(arguments: Namespace) -> int:
    book = arguments.output or arguments.export.parent / f"{arguments.export.stem}.xlsm"
    try:
        imported = api.import_routings(
            arguments.export, book, columns=dict(arguments.column), sheet=arguments.sheet, encoding=arguments.encoding
        )
    except InvalidInput as error:
        return _refuse(error)
    print("\n".join([*imported.lines, f"Wrote {book}"]))
    return 0


def places(arguments: Namespace) -> int:
    book = arguments.output or default_output(arguments.input, "places")
    check_new(book)
    try:
        plant = api.read(arguments.input, dict(arguments.set), encoding=arguments.encoding)
        changed = api.with_grid_of_places(plant, arguments.size, arguments.spacing)
    except InvalidInput as error:
        return _refuse(error)
    write_new(book, changed)
    instead = f" in place of the {len(plant.floor_places):,} that the input has" if plant.floor_places else ""
    print(f"Wrote {book}, with {len(changed.floor_places):,} places{instead}.")
    print("Edit its Places sheet and solve it, or copy those rows into your own workbook.")
    return 0


def report(arguments: Namespace) -> int:
    """families, solve, compare, check and export."""
    source, outputs = arguments.input, _outputs(arguments)
    try:
        for output in outputs:
            check_output(output, source)
        with progress_line() as listener, interruptible(listener) as clock:
            result = perform(arguments.action, open_book(source, arguments.encoding), clock, dict(arguments.set))
    except InvalidInput as error:
        result, outputs = refused(*error.problems), []
    except Exception as error:
        if arguments.json:
            print(json.dumps(as_json(refused(Problem(in_plain_words(error)))) | {"status": "error"}))
        raise
    print(json.dumps(as_json(result), allow_nan=False) if arguments.json else "\n".join(as_text(result)), flush=True)
    if arguments.model and result.plant:
        try:
            api.export(result.plant, arguments.model)
        except InvalidInput as error:
            return _refuse(error)
        print(f"Wrote {arguments.model}")
    for output in outputs:
        for line in write_run(output, result, source):
            print(line, file=sys.stderr if arguments.json else sys.stdout)
    return _exit_code(result)


def _outputs(arguments: Namespace) -> list[Path]:
    """Those that are named; else a working copy beside the input, unless the answer is JSON."""
    ending = ANALYSES[arguments.action].ending
    if arguments.output or arguments.json or not ending or not arguments.input.exists():
        return list(dict.fromkeys(arguments.output))
    return [default_output(arguments.input, ending)]


def _exit_code(result: Run) -> int:
    if result.scenarios and result.plant and result.plant.scenario_errors:
        return EXIT_CODES["invalid"]
    return EXIT_CODES[result.design.status] if result.design else 0


def _refuse(error: InvalidInput) -> int:
    for problem in error.problems:
        print(f"{problem.severity.capitalize()}: {problem}")
    print("Nothing was written.")
    return EXIT_CODES["invalid"]
