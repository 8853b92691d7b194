"""The grouping efficacy of fcms-xl, beside published figures and beside clustering by similarity."""

from __future__ import annotations

import argparse
import random
import time
from collections.abc import Iterator, Sequence
from pathlib import Path

import numpy as np
from scipy.cluster.hierarchy import cut_tree, linkage
from scipy.optimize import linear_sum_assignment

import fcms_xl
from fcms_xl.core.families import first_visits
from fcms_xl.core.plant import Machine, Operation, Part, Plant
from fcms_xl.families.matrix import matrix_of
from fcms_xl.warm_up import warm_up

from .__main__ import print_table

PUBLISHED = {
    "a01": 82.35, "a02": 69.57, "a03": 79.59, "a04": 76.92, "a05": 70.83, "a06": 60.87, "a07": 69.44, "a08": 85.25,
    "a09": 58.72, "a10": 75.00, "a12": 71.83, "a13": 92.00, "a15": 68.99, "a16": 57.53, "a17": 57.73, "a18": 43.45,
    "a19": 57.98, "a20": 77.91, "a21": 50.81, "a22": 100.00, "a23": 85.11, "a24": 73.51, "a25": 53.29, "a26": 48.95,
    "a28": 54.82, "a30": 63.31, "a31": 59.77, "a33": 48.00, "a35": 84.03,
}  # fmt: skip
"""Percent, for the classic matrices, numbered by size: singletons allowed, no residual cells. From I. Bychkov and
M. Batsyn, Computers and Operations Research 91 (2018), 112-120."""
SIZES = ((30, 90, 6), (100, 2000, 12), (300, 20_000, 40))
"""Machines, parts and hidden families of the generated plants."""
STEPS, STRAYING = 5, 0.2


def generated(machines: int, parts: int, families: int) -> Plant:
    """Each step is on a machine of the part's hidden family, or strays to any, and more often to the first ones."""
    rng, rows = random.Random(1), []
    for part in range(parts):
        own = range(rng.randrange(families), machines, families)
        for step in range(STEPS):
            machine = int(machines * rng.random() ** 2) if rng.random() < STRAYING else rng.choice(own)
            rows.append(Operation(f"P{part}", "1", step, f"M{machine}", None))
    return Plant(
        parts=tuple(Part(f"P{n}", 1) for n in range(parts)),
        machines=tuple(Machine(f"M{n}") for n in range(machines)),
        routes=tuple(rows),
    )


def clustered(plant: Plant) -> float:
    """The textbook method: average linkage of the machines by Jaccard distance, cut where the efficacy is highest.

    A part joins the cluster with most of its machines, the smallest of equals. If that leaves a cluster without a
    part, each is given the one that loses least.
    """
    matrix = matrix_of(first_visits(plant))
    machines = len(matrix.machines)
    ones = np.zeros((machines, len(matrix.parts)), np.float32)
    ones[matrix.ends[0], matrix.ends[1] - machines] = 1
    efficacies = []
    for clusters in cut_tree(linkage(ones > 0, "average", "jaccard")).T[-matrix.most_families :]:
        members = (np.arange(clusters.max() + 1)[:, None] == clusters).astype(np.float32)
        gains = members @ (ones - 0.5 / machines)
        families = gains.argmax(axis=0)
        if len(set(families)) < len(members):
            needy, given = linear_sum_assignment(gains.max(axis=0) - gains)
            families[given] = needy
        inside, whole = matrix.efficacy(np.concatenate([clusters, families]))
        efficacies.append(inside / whole)
    return max(efficacies)


def rows(plants: dict[str, Plant]) -> Iterator[Sequence[str]]:
    yield "Matrix", "Published", "fcms-xl", "Proven by us", "CPU s", "Clustering", "Its CPU s"
    for name, plant in plants.items():
        began = time.process_time()
        found = fcms_xl.find_families(plant)
        between = time.process_time()
        peer = clustered(plant)
        published = PUBLISHED.get(name.partition("-")[0])
        yield (
            name, f"{published:.2f}" if published else "", f"{100 * found.grouping_efficacy:.2f}",
            "yes" * (found.status == "optimal"), f"{between - began:.1f}",
            f"{100 * peer:.2f}", f"{time.process_time() - between:.2f}",
        )  # fmt: skip


def plants_in(description: str | None, arguments: Sequence[str] | None) -> dict[str, Plant]:
    """The workbooks of the folder that the command line names, if it names one. The loops are then compiled."""
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("folder", nargs="?", type=Path, help="of .xlsx plants; default: generated ones")
    folder = parser.parse_args(arguments).folder
    plants = {path.stem: fcms_xl.read(path) for path in sorted(folder.glob("*.xlsx"))} if folder else {}
    if folder and not plants:
        parser.error(f"{folder} holds no .xlsx file")
    warm_up()
    return plants


def main(arguments: Sequence[str] | None = None) -> None:
    plants = plants_in(__doc__, arguments) or {f"{size[0]}x{size[1]}": generated(*size) for size in SIZES}
    print_table("grouping efficacy in percent", rows(plants))


if __name__ == "__main__":
    main()
