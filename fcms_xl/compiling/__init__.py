"""Inner loops as machine code, and the cache that keeps it."""

import os
import sys

if sys.platform == "win32":
    os.add_dll_directory(sys.prefix)  # Where msvc-runtime puts the MSVCP140.dll that Numba needs.
