"""Checks Solve and Evaluate on drawn plants with a floor. Exits with 1 if a verdict is false."""

from __future__ import annotations

import argparse
import sys
from collections import defaultdict

from .trial import trial


def main(arguments: list[str] | None = None) -> int:
    parser = argparse.ArgumentParser("python -m scripts.hostile.floors", description=__doc__)
    parser.add_argument("--plants", type=int, default=1, help="how many")
    parser.add_argument("--first", type=int, default=0, metavar="SEED")
    options = parser.parse_args(arguments)
    seeds_by_kind: dict[str, set[int]] = defaultdict(set)
    wrong = set()
    for seed in range(options.first, options.first + options.plants):
        for finding in trial(seed):
            seeds_by_kind[finding.kind].add(seed)
            if finding.false:
                wrong.add(seed)
                print(f"Seed {seed}, {finding.kind}: {finding.detail}", flush=True)
    for kind, seeds in sorted(seeds_by_kind.items()):
        print(f"{kind}: {len(seeds):,}, first seeds", *sorted(seeds)[:8])
    print(f"{options.plants:,} plants: {len(wrong):,} with a false verdict.")
    return 1 if wrong else 0


if __name__ == "__main__":
    sys.exit(main())
