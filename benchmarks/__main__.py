"""Runs fcms-xl beside the plain model on generated plants, and prints Markdown tables."""

import argparse

from .tables import TABLES

if __name__ == "__main__":
    parser = argparse.ArgumentParser("python -m benchmarks", description=__doc__)
    parser.add_argument("--only", choices=TABLES, action="append", help="one table; may be repeated")
    for title in parser.parse_args().only or TABLES:
        print(f"\n## {title.capitalize()}\n")
        for number, row in enumerate(TABLES[title]()):
            print(f"| {' | '.join(row)} |" + (number == 0) * f"\n|{'---|' * len(row)}", flush=True)
