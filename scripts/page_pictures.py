"""Makes the pictures of the floor and of the report page in docs/, from the shop example. Needs Chromium."""

import shutil
from pathlib import Path

from playwright.sync_api import sync_playwright

from fcms_xl.core.run import Run
from fcms_xl.examples import shop
from fcms_xl.floor.picture import Picture
from fcms_xl.report.html import report_html
from fcms_xl.solvers.clock import Clock
from fcms_xl.study import study

FOLDER = Path(__file__).parents[1] / "docs/pictures"
WIDTH = 1400

if __name__ == "__main__":
    plant = shop()
    design = study(plant, Clock())
    (FOLDER / "floor.png").write_bytes(Picture(plant, design).png)
    with sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=shutil.which("chromium")).new_page()
        page.set_viewport_size({"width": WIDTH, "height": 900})
        page.set_content(report_html(Run(plant, design), "shop.xlsm"))
        end = page.evaluate("document.querySelector('#floor').getBoundingClientRect().bottom") + 24
        page.screenshot(path=FOLDER / "page.png", full_page=True, clip={"x": 0, "y": 0, "width": WIDTH, "height": end})
