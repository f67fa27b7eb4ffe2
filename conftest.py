"""Let pytest run each notebook as one test: a lesson as "Run All" does, and the others as nbdev_test does.

A page of the book also fails if its run contradicts a number that it stores.
"""

import gc
import re
from pathlib import Path

import pytest
from nbclient.exceptions import CellExecutionError

from tools.assignments import COURSE
from tools.course import as_handed_out
from tools.pages import NBS
from tools.run_all import SELDOM_COLLECT, StaleOutput, run_all, run_in_process

exec(SELDOM_COLLECT, {})


def pytest_addoption(parser):
    meaning = "run the notebooks outside nbs/source/ from this folder of `make course`, in its .venv"
    parser.addoption("--handout", type=Path, metavar="FOLDER", help=meaning)


def pytest_sessionfinish():
    gc.freeze()  # each notebook's shell searches for garbage at the exit


def pytest_collect_file(parent, file_path):
    if file_path.suffix == ".ipynb" and ".ipynb_checkpoints" not in file_path.parts:
        return Notebook.from_parent(parent, path=file_path)
    return None


def pytest_terminal_summary(terminalreporter):
    reports = terminalreporter.stats.get("passed", [])
    reasons = [reason for report in reports for name, reason in report.user_properties if name == "passed over"]
    terminalreporter.write_line(f"Cells passed over: {len(reasons)}")
    for reason in sorted(set(reasons)):
        terminalreporter.write_line(f"{reasons.count(reason):5}  {reason}")


class Notebook(pytest.File):
    def collect(self):
        yield Cells.from_parent(self, name="cells")


class Cells(pytest.Item):
    def runtest(self):
        handout, path, venv = self.config.getoption("handout"), self.path, None
        if path.is_relative_to(NBS / "source"):
            reasons = run_in_process(path)
        else:
            if handout:
                path, venv = as_handed_out(path, handout.absolute()), handout.absolute() / ".venv"
            reasons = run_all(path, venv, compare=not self.path.is_relative_to(COURSE))
        self.user_properties += [("passed over", reason) for reason in reasons]

    def repr_failure(self, excinfo, style=None):
        if excinfo.errisinstance((CellExecutionError, StaleOutput)):  # the message alone, without terminal colours
            return re.sub(r"\x1b\[[\d;]*m", "", str(excinfo.value))
        return super().repr_failure(excinfo, style)

    def reportinfo(self):
        return self.path, 0, self.path.name
