"""Writing over a file: what the old one keeps, and what a failure leaves behind."""

import errno
import os
import re
import stat
import subprocess
import sys

import openpyxl
import pytest

from fcms_xl import FcmsError, output
from fcms_xl.files.writing import written_whole

posix = pytest.mark.skipif(os.name == "nt", reason="Windows has no such modes, and links need rights")


def write(path, text):
    with written_whole(path) as draft:
        draft.write_text(text)


@posix
def test_permissions_stay(tmp_path):
    write(path := tmp_path / "a.html", "old")
    path.chmod(0o600)
    write(path, "new")
    assert (path.read_text(), stat.S_IMODE(path.stat().st_mode)) == ("new", 0o600)


@posix
@pytest.mark.parametrize("link", [os.symlink, os.link])
def test_a_link_stays_a_link(tmp_path, link):
    write(real := tmp_path / "real.html", "the longer old text")
    link(real, path := tmp_path / "link.html")
    write(path, "new")
    assert (real.read_text(), path.samefile(real), len([*tmp_path.iterdir()])) == ("new", True, 2)


@pytest.mark.parametrize("ending", ["xlsx", "xlsm"])
def test_a_failed_write_leaves_the_users_file_alone_and_no_copy(command, template, monkeypatch, ending):
    def full(*_):
        raise OSError(errno.ENOSPC, "No space left on device")

    def fail(path, *_, **__):
        with written_whole(path):
            full()

    openpyxl.Workbook().save(path := template.with_name(f"out.{ending}"))
    before = path.read_bytes()
    monkeypatch.setattr(output, "write_results", fail)
    monkeypatch.setattr(output, "write_working_copy", fail)
    code, _, error = command("solve", template, "-o", path)
    assert (code, error) == (1, f"Cannot write {path}: no space left on device.\n")
    assert (path.read_bytes(), sorted(template.parent.iterdir())) == (before, [path, template])


@posix
@pytest.mark.parametrize("ending", ["xlsx", "xlsm", "html"])
def test_a_disk_that_fills_up_gives_one_plain_sentence(template, ending):
    path = template.with_name(f"out.{ending}")
    limit = "import resource; resource.setrlimit(resource.RLIMIT_FSIZE, (9000, 9000))"
    program = [sys.executable, "-Bc", f"{limit}; from fcms_xl.cli import run; run()", "solve", template, "-o", path]
    done = subprocess.run(program, capture_output=True, text=True)
    assert (done.returncode, bool(re.fullmatch(r"Cannot write .*: file too large.\n", done.stderr))) == (1, True)
    assert list(template.parent.iterdir()) == [template]


def test_a_folder_is_not_written_over(tmp_path):
    with pytest.raises(FcmsError, match="that is a folder"):
        write(tmp_path, "new")


def test_ctrl_c_while_the_program_loads_is_no_traceback():
    program = """
import sys
class Interrupt:
    def find_spec(self, name, *_):
        if name == "numpy":
            raise KeyboardInterrupt
sys.meta_path.insert(0, Interrupt())
from fcms_xl.cli import run
run()
"""
    done = subprocess.run([sys.executable, "-c", program, "solve", "plant.xlsm"], capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (130, "Interrupted.\n")
