import shutil
import webbrowser
from pathlib import Path
from types import SimpleNamespace

import pytest

from fcms_xl.analyses import ANALYSES
from fcms_xl.excel import bridge, buttons, kept, live_input, patience
from fcms_xl.excel.request import Request, reply
from scripts.calc import running_calc
from scripts.template import TEMPLATE

from .excel_engine import Busy, opened
from .vba_host import WINDOW


def decoded(path):
    return b"".join(int(code).to_bytes(2, "little") for code in path.read_text().split()).decode("utf-16-le")


def write_request(folder, request):
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir()
    fields = []
    for field in request:
        reply(folder, "request", field)
        fields.append((folder / "request").read_text())
    (folder / "request").write_text(";".join(fields))


@pytest.fixture(autouse=True)
def _nothing_kept_from_other_tests(monkeypatch, tmp_path):
    monkeypatch.setattr(kept, "folder", lambda: tmp_path / "kept")


class Excel:
    """The stand-in on one system. Calling it opens a file as the book that the buttons are pressed in."""

    def __init__(self, mac, monkeypatch, folder):
        self.mac, self.monkeypatch, self.folder, self.opened = mac, monkeypatch, folder, []
        monkeypatch.setattr(live_input, "ON_MAC", mac)
        monkeypatch.setattr(patience, "PAUSE", 0)
        monkeypatch.setattr(Busy, "share", 0)
        monkeypatch.setattr(buttons, "_open", self.opened.append)
        monkeypatch.setattr(webbrowser, "open", self.opened.append)

    def __call__(self, path):
        self.book, self.path = opened(path, self.mac), path
        windows = SimpleNamespace(App=lambda xl: {int(WINDOW): self.book.app.impl}[xl])
        self.monkeypatch.setattr(bridge, "check_engine", lambda: windows)
        self.monkeypatch.setattr(bridge.xw, "apps", [self.book.app] if self.mac else [])
        return self.book

    def press(self, action, detail="", sheet="Start", edition="3"):
        """As the add-in would. Gives the message."""
        window, folder = "" if self.mac else WINDOW, str(self.path.parent)
        write_request(self.folder, Request(action, detail, window, folder, self.path.name, folder, sheet, edition))
        buttons.serve(self.folder)
        if (self.folder / "open").exists():
            self.opened.append(Path(decoded(self.folder / "open")))
        return decoded(self.folder / "message")

    def after_each_run(self, also):
        """Calls that with each run and its clock, as the analysis ends."""
        for action, analysis in ANALYSES.items():

            def run(plant, clock, executor, analysis=analysis):
                also(found := analysis.run(plant, clock, executor), clock)
                return found

            self.monkeypatch.setitem(ANALYSES, action, analysis._replace(run=run))


@pytest.fixture(params=["Windows", "Mac"])
def excel(request, monkeypatch, tmp_path):
    return Excel(request.param == "Mac", monkeypatch, tmp_path / "run")


@pytest.fixture
def windows(monkeypatch, tmp_path):
    """For what does not differ between the systems."""
    return Excel(False, monkeypatch, tmp_path / "run")


@pytest.fixture(scope="session")
def calc_home(tmp_path_factory):
    (folder := tmp_path_factory.mktemp("calc") / 'Zoë\'s "home" $x').mkdir()
    return folder


@pytest.fixture(scope="session")
def office(calc_home):
    with running_calc(calc_home) as call:
        yield call


@pytest.fixture
def calc(office, calc_home, request):
    """With the shipped template open."""
    office("open", shutil.copy(TEMPLATE, calc_home / f"İzmir 😀 5% 'plant' \"{id(request)}\".xlsm"))
    return office
