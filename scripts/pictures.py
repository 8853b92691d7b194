"""Makes the pictures of sheets in docs/: the shop example, solved by its buttons in LibreOffice. Needs pdftoppm too."""

import subprocess
import tempfile
import zipfile
from pathlib import Path

from PIL import Image, ImageChops, ImageOps

from fcms_xl.cli import main

from .calc import running_calc

FOLDER = Path(__file__).parents[1] / "docs/pictures"
PICTURES = {"Start": 100, "Answer": 100, "Summary": 100, "Stations": 110, "Matrix": 100, "Comparison": 100}
"""Dots per inch, by sheet."""


def on_large_paper(source: Path, target: Path) -> None:
    """A3 for A4. LibreOffice shrinks a sheet to fit its page, but not the captions of its buttons."""
    with zipfile.ZipFile(source) as old, zipfile.ZipFile(target, "w") as new:
        for name in old.namelist():
            new.writestr(name, old.read(name).replace(b'paperSize="9"', b'paperSize="8"'))


def trim(source: Path, target: Path) -> None:
    """To what is printed, with a margin, and in few colours to keep the file small."""
    page = Image.open(source).convert("RGB")
    framed = ImageOps.expand(page.crop(ImageChops.invert(page).getbbox()), 16, "white")
    framed.quantize(method=Image.Quantize.MAXCOVERAGE).save(target, optimize=True)


if __name__ == "__main__":
    FOLDER.mkdir(exist_ok=True)
    with tempfile.TemporaryDirectory() as name, running_calc(home := Path(name)) as calc:
        main(["new", str(home / "new.xlsm"), "--example", "shop"])
        on_large_paper(home / "new.xlsm", home / "shop.xlsm")
        calc("open", home / "shop.xlsm")
        calc("type_in", "Settings", "B15", "20")  # The Time limit, for each scenario.
        calc("click", "Compare")
        for sheet, dpi in PICTURES.items():
            calc("pdf", home / "sheet.pdf", sheet)
            command = ["pdftoppm", "-png", "-r", str(dpi), "-singlefile", "sheet.pdf", "sheet"]
            subprocess.run(command, cwd=home, check=True)
            trim(home / "sheet.png", FOLDER / f"{sheet.lower()}.png")
