"""Runs fcms-xl beside its peers on generated plants, and prints Markdown tables."""

from __future__ import annotations

import argparse
import json
import sys
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import Any

from .cold_start import cold_start
from .contenders import OURS, Run, runs
from .importing import importing
from .large_files import command, reading, scaling, sensitivity
from .peers import installed
from .plants import CASES
from .solving import Rows, against_each, against_the_best, every_run

OTHER_TABLES: dict[str, Callable[[float | None], Rows]] = {
    job.__name__: job for job in (cold_start, reading, importing, command, scaling, sensitivity)
}
TABLES = ("solving", *OTHER_TABLES)


def parse(arguments: Sequence[str] | None) -> argparse.Namespace:
    parser, contenders = argparse.ArgumentParser("python -m benchmarks", description=__doc__), [OURS, *installed()]
    for flag, choices in {"--only": TABLES, "--plant": list(CASES), "--contender": contenders}.items():
        parser.add_argument(flag, choices=choices, nargs="+", action="extend", help="default: all")
    parser.add_argument("--pairs", action="store_true", help="run the peers that use one core two at a time")
    parser.add_argument("--limit", type=float, metavar="SECONDS", help="in place of every time limit")
    parser.add_argument("--seeds", type=int, metavar="N", help="at most so many plants of each kind")
    parser.add_argument("--results", type=Path, metavar="FILE", help="JSON to add to; a new run replaces its twin")
    parser.add_argument("--stored", action="store_true", help="run nothing: print what the results file holds")
    options = parser.parse_args(arguments)
    options.only = options.only or (["solving"] if options.plant or options.contender else TABLES)
    options.plant, options.contender = options.plant or list(CASES), options.contender or contenders
    return options


def print_table(title: str, rows: Iterable[Sequence[str]]) -> None:
    print(f"\n## {title.capitalize()}\n")
    for number, row in enumerate(rows):
        print(f"| {' | '.join(row)} |" + (number == 0) * f"\n|{'---|' * len(row)}", flush=True)


def main(arguments: Sequence[str] | None = None) -> None:
    options = parse(arguments)
    path = options.results
    results: dict[str, Any] = json.loads(path.read_text()) if path and path.exists() else {}

    def keep(key: str, result: object) -> None:
        results[key] = result
        if path:
            path.write_text(json.dumps(results))

    if "solving" in options.only:
        made = runs(options.plant, options.contender, options.limit, pairs=options.pairs, seeds=options.seeds)
        for run in () if options.stored else made:
            print(f"{run.key}: {run.seconds:.1f} s", file=sys.stderr, flush=True)
            keep(run.key, run._asdict())
        kept = [Run(**result) for key, result in results.items() if key.partition("/")[0] in options.plant]
        print_table("against the best peer", against_the_best(kept))
        print_table("against each peer", against_each(kept))
        print_table("every run", every_run(kept))
    for title in (title for title in options.only if title in OTHER_TABLES):
        if not options.stored:
            keep(title, list(OTHER_TABLES[title](options.limit)))
        print_table(title, results.get(title, ()))


if __name__ == "__main__":
    main()
