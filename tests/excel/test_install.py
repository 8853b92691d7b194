"""install, uninstall and doctor, for each kind of system."""

import re
import shutil
import sys
import zipfile

import pytest
from pyopenvba import ExcelFile

from fcms_xl import FcmsError, warm_up
from fcms_xl.compiling.loops import Loops
from fcms_xl.excel import addin, defender, doctor
from fcms_xl.excel.addin import build_addin, recorded_in, xlwings_file, xlwings_version
from fcms_xl.excel.defender import CHILD_PROCESSES, WIN32_CALLS
from fcms_xl.excel.install import Setup, install, uninstall

from .vba_host import modules_of

needs_a_shell = pytest.mark.skipif(sys.platform == "win32", reason="the launcher is a shell script")


@pytest.fixture
def home(tmp_path, monkeypatch):
    monkeypatch.delenv("APPDATA", raising=False)
    (home := tmp_path / "Zoë O'Neil").mkdir()
    return home


def files_in(folder):
    return {str(path.relative_to(folder).as_posix()) for path in folder.rglob("*") if path.is_file()}


def faults(setup):
    return [text for verdict, text in doctor.examine(setup) if verdict == "FAULT"]


@pytest.mark.parametrize(
    ("platform", "endings"),
    [
        ("win32", ["AppData/Roaming/Microsoft/Excel/XLSTART/fcms_xl.xlam"]),
        ("darwin", [".fcms-xl/python", "com.microsoft.Excel/fcms-xl.applescript", "Excel/fcms_xl.xlam"]),
        ("linux", [".fcms-xl/python"]),
    ],
)
def test_uninstall_removes_exactly_what_install_wrote(platform, endings, home):
    setup = Setup(platform, home)
    install(setup)
    install(setup)
    assert all(name.endswith(ending) for name, ending in zip(sorted(files_in(home)), endings, strict=True))
    (own := setup.files[0].with_name("mine.xlam")).touch()
    assert uninstall(setup) == setup.files
    assert files_in(home) == {own.relative_to(home).as_posix()}
    assert uninstall(setup) == []


@pytest.mark.parametrize("python", [r"C:\Program Files\Python\python.exe", '/Users/Ş"ü/旋盤😀' * 9])
def test_the_addin_records_its_python(python, tmp_path):
    build_addin(path := tmp_path / "fcms_xl.xlam", python)
    assert recorded_in(path) == (python, xlwings_version(), 3, True)
    with zipfile.ZipFile(path) as archive:
        assert b"application/vnd.ms-excel.addin.macroEnabled.main+xml" in archive.read("[Content_Types].xml")


def test_xlwings_keeps_its_licence_header(tmp_path):
    build_addin(path := tmp_path / "fcms_xl.xlam", "python")
    header = re.findall(
        r"(?m)^'.*(?:Copyright|Licen[sc]e|Redistribution).*",
        xlwings_file("xlwings_custom_addin.bas").read_text("cp1252"),
    )
    with ExcelFile(path) as built:
        assert header
        assert all(line in built.get_module("xlwings") for line in header)


def test_an_xlwings_whose_module_has_changed_is_refused(home, monkeypatch):
    monkeypatch.setattr(addin, "_TAKEN", ("Function Gone",))
    with pytest.raises(FcmsError, match="cannot build its add-in"):
        install(Setup("win32", home))
    assert files_in(home) == set()


@needs_a_shell
@pytest.mark.parametrize("platform", ["win32", "darwin"])
def test_doctor_finds_each_fault_and_says_how_to_mend_it(platform, home, monkeypatch):
    for slow in ("_solves", "warm_up", "_starts"):  # test_the_three_commands runs these
        monkeypatch.setattr(doctor, slow, lambda *_: doctor.Finding("ok", ""))
    setup = Setup(platform, home)
    assert "not installed" in faults(setup)[0]
    install(setup)
    assert faults(setup) == []
    install(Setup(platform, home, "/gone/python"))
    assert "run fcms-xl install" in faults(setup)[0]
    install(setup)
    with ExcelFile(setup.addin) as first:
        first.vba_project().delete_module("FcmsRequest")
        first.save()
    assert "from an earlier fcms-xl" in faults(setup)[0]
    install(setup)
    monkeypatch.setattr(doctor, "xlwings_version", lambda: "9.9")
    assert "but Python has 9.9" in faults(setup)[0]
    setup.addin.write_bytes(b"PK")
    assert "damaged" in faults(setup)[0]


def test_doctor_sees_a_search_that_does_not_compile(monkeypatch):
    monkeypatch.setitem(sys.modules, "fcms_xl.warm_up", None)
    assert doctor.warm_up().verdict == "FAULT"


def test_doctor_says_whether_the_compiled_search_is_kept(tmp_path, monkeypatch):
    some = warm_up.all_loops()[-1]
    loops = Loops(some.module, some.warm_up)
    monkeypatch.setattr(warm_up, "all_loops", lambda: [loops])
    monkeypatch.setattr(warm_up, "warm_up", lambda: None)
    (tmp_path / "file").touch()
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path / "file"))
    verdict, text = doctor.warm_up()
    assert (verdict, "cannot be kept" in text, "NUMBA_CACHE_DIR" in text) == ("note", True, True)
    loops.archive = tmp_path / "kept.zip"
    loops.archive.write_bytes(b"damaged")
    assert doctor.warm_up().verdict == "note"
    monkeypatch.setattr(warm_up, "warm_up", lambda: shutil.make_archive(tmp_path / "kept", "zip", tmp_path, "file"))
    assert "has now been compiled" in doctor.warm_up().text and "is compiled" in doctor.warm_up().text


@pytest.mark.parametrize(
    ("values", "blocked"),
    [
        ([(CHILD_PROCESSES.guid.upper(), "1")], True),
        ([(CHILD_PROCESSES.guid, "2"), (WIN32_CALLS.guid, "1")], False),
        ([(CHILD_PROCESSES.guid, "0"), ("ASRRules", f"{WIN32_CALLS.guid}=0|{CHILD_PROCESSES.guid}=6")], True),
    ],
)
def test_doctor_says_what_to_ask_of_it(values, blocked, home, monkeypatch):
    monkeypatch.setattr(defender, "_values", lambda: values)
    setup = Setup("win32", home, str(home / "fcms-xl/versions/7/Scripts/python.exe"))
    asked = [f"Ask IT to exclude {home / 'fcms-xl'} from" in text for _, text in doctor._without_macros(setup)]
    assert asked == [True] * blocked


def test_where_defender_blocks_win32_calls_the_addin_has_none(home, monkeypatch):
    install(setup := Setup("win32", home))
    monkeypatch.setattr(defender, "_values", lambda: [(WIN32_CALLS.guid, "1")])
    assert "FAULT" in dict(doctor._addin(setup, setup.addin))
    install(setup)
    assert "FAULT" not in dict(doctor._addin(setup, setup.addin))
    assert "Declare" not in "".join(modules_of(setup.addin).values())


def test_doctor_really_solves(home, monkeypatch):
    monkeypatch.setattr(doctor, "PUBLISHED_TOTAL", 1)
    assert "total cost 137,462.49" in faults(Setup("linux", home))[0]


@needs_a_shell
def test_the_three_commands(home, command, monkeypatch):
    monkeypatch.setenv("HOME", str(home))
    assert "Wrote" in command("install")[1]
    code, out, _ = command("doctor")
    assert (code, "loads the buttons' code" in out) == (0, True)
    assert "Removed" in command("uninstall")[1]
    assert files_in(home) == set()
