"""Makes the pictures in docs/: the factory example, solved by its buttons in LibreOffice.

Needs pdftoppm and ImageMagick too.
"""

import subprocess
import tempfile
from pathlib import Path

from fcms_xl.cli import main

from .calc import running_calc

FOLDER = Path(__file__).parents[1] / "docs/pictures"
PICTURES = {"Start": "110", "Summary": "110", "Matrix": "180", "Comparison": "120"}
"""Dots per inch, by sheet."""

if __name__ == "__main__":
    FOLDER.mkdir(exist_ok=True)
    with tempfile.TemporaryDirectory() as name, running_calc(home := Path(name)) as calc:
        main(["new", str(home / "factory.xlsm"), "--example", "factory"])
        calc("open", home / "factory.xlsm")
        calc("click", "Compare")
        for sheet, dpi in PICTURES.items():
            calc("pdf", home / "sheet.pdf", sheet)
            subprocess.run(["pdftoppm", "-png", "-r", dpi, "-singlefile", "sheet.pdf", "sheet"], cwd=home, check=True)
            frame = ["-trim", "+repage", "-bordercolor", "white", "-border", "16", "-colors", "128", "-strip"]
            subprocess.run(["convert", "sheet.png", *frame, FOLDER / f"{sheet.lower()}.png"], cwd=home, check=True)
