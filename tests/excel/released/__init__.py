"""Each release's template and add-in, as users have them. These files never change."""

import re
from pathlib import Path

from fcms_xl.excel.addin import vba_text, xlwings_file

from ..vba_host import modules_of

TEMPLATE = Path(__file__).with_name("template.xlsm")
SECOND_TEMPLATE = TEMPLATE.with_name("template-2.xlsm")
_EDITS = {
    r'(PROJECT_NAME As String = )"\w+"': r'\1"fcms_xl"',
    r"(?ms)^Function GetConfig\(.*?^End Function\n": "",
    r"(?ms)^Sub ShowError\(.*?^End Sub\n": "",
    r"(?ms)^Function GetConfigFromSheet\(.*?^End Function\n": "",
    r"\bActiveWorkbook\.FullName": "ThisWorkbook.FullName",
    r" -B -c ": " -B -P -c ",
}


def addin_modules(python):
    """The first, as its install put it together."""
    xlwings = xlwings_file("xlwings_custom_addin.bas").read_text("cp1252")
    for pattern, replacement in _EDITS.items():
        xlwings = re.sub(pattern, replacement, xlwings)
    ours = TEMPLATE.with_name("FcmsAddin.bas").read_text("ascii").replace('"{python}"', vba_text(python))
    shared = {name: code for name, code in modules_of(TEMPLATE).items() if name in ("FcmsFormulas", "FcmsHost")}
    return {"xlwings": xlwings, "FcmsAddin": ours} | shared


def second_addin_modules(python):
    """Without xlwings' piece, which only its formulas use."""
    ours = {path.stem: path.read_text("ascii") for path in TEMPLATE.with_name("addin-2").iterdir()}
    ours["FcmsAddin"] = ours["FcmsAddin"].replace('"{python}"', vba_text(python))
    shared = ("FcmsFiles", "FcmsFormulas", "FcmsHost", "FcmsMarks", "FcmsRequest")
    return ours | {name: code for name, code in modules_of(SECOND_TEMPLATE).items() if name in shared}
