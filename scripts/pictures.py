"""Makes the pictures in docs/: the factory example, solved by its buttons in LibreOffice.

Needs pdftoppm and ImageMagick too.
"""

import subprocess
import tempfile
from pathlib import Path

from fcms_xl.cli import main

from .calc import running_calc

FOLDER = Path(__file__).parents[1] / "docs/pictures"
PICTURES = {"Start": None, "Summary": None, "Matrix": 900, "Comparison": None}
"""By sheet: the height in pixels that the picture is cut to."""

if __name__ == "__main__":
    FOLDER.mkdir(exist_ok=True)
    with tempfile.TemporaryDirectory() as name, running_calc(home := Path(name)) as calc:
        main(["new", str(home / "factory.xlsm"), "--example", "factory"])
        calc("open", home / "factory.xlsm")
        calc("click", "Compare")
        for sheet, height in PICTURES.items():
            calc("pdf", home / "sheet.pdf", sheet)
            subprocess.run(["pdftoppm", "-png", "-r", "110", "-singlefile", "sheet.pdf", "sheet"], cwd=home, check=True)
            cut = ["-crop", f"x{height}+0+0", "+repage"] if height else []
            frame = ["-trim", "+repage", *cut, "-bordercolor", "white", "-border", "16", "-colors", "128", "-strip"]
            subprocess.run(["convert", "sheet.png", *frame, FOLDER / f"{sheet.lower()}.png"], cwd=home, check=True)
