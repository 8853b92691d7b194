"""What Wine 8 lacks and Windows has. Nothing here is part of the product."""

from __future__ import annotations

import re
import struct
from pathlib import Path
from zipfile import ZipFile

NUMPY = "numpy<2.2"
"""Later ones call crealf, which Wine's C library does not have."""
UNUSABLE = ("._pth", "_wmi.pyd")
"""Files of the embedded Python. The first would shut out all libraries; the second calls what Wine does not have."""


def forwarding_dll(name: str, target: str) -> bytes:
    """A 64-bit DLL without code, whose one export leads to ``target``, such as advapi32.SystemFunction036."""
    base, page, block = 0x1000, 0x1000, 0x200
    tables, names = base + 40, base + 50
    exports = struct.pack("<12x7I", names, 1, 1, 1, tables, tables + 4, tables + 8)
    exports += struct.pack("<IIH", names + len(name) + 1, names, 0) + f"{name}\0{target}\0".encode()
    head = b"MZ".ljust(60, b"\0") + struct.pack("<I4sHH12xHH", 64, b"PE", 0x8664, 1, 240, 0x2022)
    head += struct.pack(
        "<H22xQII6H4xII4xHH", 0x20B, 0x180000000, page, block, 6, 0, 0, 0, 6, 0, 2 * page, block, 2, 0x160
    )
    head += struct.pack("<4Q4xI2I120x", 2**20, page, 2**20, page, 16, base, len(exports))
    head += struct.pack("<8s4I12xI", b".edata", len(exports), base, block, block, 0x40000040)
    return head.ljust(block, b"\0") + exports.ljust(block, b"\0")


DLLS = {"bcryptprimitives.dll": forwarding_dll("ProcessPrng", "advapi32.SystemFunction036")}
"""Programs written in Rust, as uv and resvg are, draw their random numbers from this."""


def without_copy_file_2(library: Path) -> None:
    """Python's shutil looks for that function by its name, and copies by itself if it finds none."""
    with ZipFile(library) as old:
        modules = {name: old.read(name) for name in old.namelist()}
    modules["shutil.pyc"] = modules["shutil.pyc"].replace(b"CopyFile2", b"CopyFile_")
    with ZipFile(library, "w") as new:
        for name, code in modules.items():
            new.writestr(name, code)


def for_wines_cmd(script: str) -> str:
    """Wine's cmd runs what follows || whatever the exit code, has no ``where``, and expands no * within quotes."""
    script = script.replace("where /q uv", "uv --version >nul")
    script = re.sub(r'in \("(.*?\*)"\)', r"in (\1)", script)
    return re.sub(r" \|\| ", '\r\nif not "%errorlevel%"=="0" ', script)
