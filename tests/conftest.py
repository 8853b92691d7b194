import os

import pytest
from hypothesis import HealthCheck, settings

from fcms_xl.cli import main
from fcms_xl.warm_up import warm_up

settings.register_profile("seeded", derandomize=True, deadline=None, suppress_health_check=list(HealthCheck))
settings.load_profile("seeded")


def pytest_sessionstart(session):
    """Once for all workers."""
    if getattr(session.config.option, "numprocesses", None):
        warm_up()


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    """In CI nothing may be skipped."""
    report = yield
    if report.skipped and os.environ.get("FCMS_NO_SKIPS"):
        report.outcome, report.longrepr = "failed", f"Skipped, although FCMS_NO_SKIPS is set: {report.longrepr}"
    return report


@pytest.fixture
def command(capsys):
    """Runs fcms-xl, and gives its exit code, its output and its error output."""

    def run(*arguments):
        capsys.readouterr()
        return main([str(argument) for argument in arguments]), *capsys.readouterr()

    return run


@pytest.fixture
def template(tmp_path):
    path = tmp_path / "plant.xlsm"
    assert main(["new", str(path)]) == 0
    return path
