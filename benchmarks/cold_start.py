"""The first command after an install, which must compile, beside the second."""

from __future__ import annotations

import json
import os
import subprocess
import sys
import time

from .large_files import workbook_of
from .plants import CASES
from .solving import Rows


def cold_start(limit: float | None = None) -> Rows:
    yield "Run", "Limit", "Whole command", "Cost", "Gap"
    with workbook_of(CASES["shop-200"], limit := limit or 8) as path:
        empty_store = os.environ | {"NUMBA_CACHE_DIR": str(path.with_name("compiled"))}
        for name in ("First", "Second"):
            began = time.monotonic()
            done = subprocess.run(
                [sys.executable, "-m", "fcms_xl", "solve", path, "--json"],
                env=empty_store,
                capture_output=True,
                check=True,
            )
            seconds, answer = time.monotonic() - began, json.loads(done.stdout)
            yield name, f"{limit:g} s", f"{seconds:.1f} s", f"{answer['total_cost']:,.0f}", f"{answer['gap']:.2%}"
