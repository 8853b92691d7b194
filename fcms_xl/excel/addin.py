"""Builds fcms_xl.xlam from our VBA and the custom add-in module of the installed xlwings."""

from __future__ import annotations

import itertools
import re
from importlib import metadata
from pathlib import Path

from pyopenvba import ExcelFile

from ..problems import FcmsError
from .vba_project import save_with, source_of

ADDIN_FILE = "fcms_xl.xlam"
APPLESCRIPT_FILE = "fcms-xl.applescript"

_EDITS = {
    r'(?m)^(Attribute VB_Name = "xlwings")$': r"\1\nOption Private Module",
    r'(PROJECT_NAME As String = )"\w+"': r'\1"fcms_xl"',
    # FcmsAddin has its own GetConfig and ShowError. The third needs a class that only xlwings' own add-in has.
    r"(?ms)^Function GetConfig\(.*?^End Function\n": "",
    r"(?ms)^Sub ShowError\(.*?^End Sub\n": "",
    r"(?ms)^Function GetConfigFromSheet\(.*?^End Function\n": "",
    # A workbook's path can be a URL, and it and the current folder must not decide what Python imports.
    r"\bActiveWorkbook\.FullName": "ThisWorkbook.FullName",
    r" -B -c ": " -B -P -c ",
    # Our own copy of the script, so that the user's xlwings is neither needed nor touched.
    r'"xlwings-" & XLWINGS_VERSION & "\.applescript"': f'"{APPLESCRIPT_FILE}"',
    r"To enable RunPython, please run 'xlwings runpython install'": "Run  fcms-xl install ",
}


def xlwings_version() -> str:
    return metadata.version("xlwings")


def xlwings_file(name: str) -> Path:
    """Found without importing xlwings, which on a Mac talks to Excel when Python ends."""
    return Path(str(metadata.distribution("xlwings").locate_file(f"xlwings/{name}")))


def build_addin(path: Path, python: str) -> None:
    """``python`` is what the add-in will start. Runs on any system."""
    ours = source_of("FcmsAddin").replace('"{python}"', vba_text(python))
    shared = {module: source_of(module) for module in ("FcmsFormulas", "FcmsHost")}
    with ExcelFile.create_new(path) as addin:
        addin.vba_project().delete_module("Module1")
        save_with(addin, {"xlwings": _xlwings_module(), "FcmsAddin": ours} | shared)


def recorded_in(path: Path) -> tuple[str, str]:
    """The Python and the xlwings version that an add-in was built for."""
    with ExcelFile(path) as addin:
        expression = re.findall(r"(?s)InstalledPython = (.*?)\r?\nEnd", addin.get_module("FcmsAddin"))[0]
        version = re.findall(r'XLWINGS_VERSION As String = "(.*?)"', addin.get_module("xlwings"))[0]
    pieces = re.findall(r'"([^"]*)"|ChrW\((\d+)\)', expression)
    units = "".join(chr(int(code)) if code else text for text, code in pieces)
    return units.encode("utf-16", "surrogatepass").decode("utf-16"), version


def vba_text(text: str) -> str:
    """A VBA expression in plain ASCII, which reads the same under every code page."""
    data = text.encode("utf-16-le")
    units = [int.from_bytes(data[at : at + 2], "little") for at in range(0, len(data), 2)]
    pieces: list[str] = []
    for safe, group in itertools.groupby(units, lambda unit: 32 <= unit < 127 and unit != ord('"')):
        run = list(group)
        pieces += [f'"{bytes(run).decode()}"'] if safe else [f"ChrW({unit})" for unit in run]
    return " & _\n        ".join(" & ".join(pieces[at : at + 20]) for at in range(0, len(pieces), 20))


def _xlwings_module() -> str:
    """With its licence header, and with the edits above."""
    source = xlwings_file("xlwings_custom_addin.bas").read_text("cp1252")
    for pattern, replacement in _EDITS.items():
        source, edits = re.subn(pattern, replacement, source)
        if not edits:
            raise FcmsError(
                f"This fcms-xl cannot build its add-in with xlwings {xlwings_version()}. Install fcms-xl again."
            )
    return source
