"""Run every cell of a notebook, in its own folder: in a new kernel, or in this process. The file is not changed.

tools/check_wheel.py runs a copy of this file alone, so it imports no other tool.
"""

import contextlib
import copy
import os
import re
import sys
import tempfile
import warnings
from decimal import Decimal
from itertools import zip_longest
from pathlib import Path

import nbformat
from jupyter_client.manager import AsyncKernelManager
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError
from threadpoolctl import threadpool_limits

from gfpca_nb._book import data_file, reason_to_pass_over

NUMBER = re.compile(r"-?(?<![^\W_])(?<!\.)\d+(?:,\d{3})*(?:\.\d*)?(?:e[-+]?\d+)?")
TIMING_OR_PATH = re.compile(r"[\d.]+ ?(?:ms|s|seconds)\b|(?<![\w)])/\w+/\S*")
SHARE = Decimal("0.01")  # of a number: an iterative solver may stop a step sooner on another processor
ROUNDING_ERROR = Decimal("1e-4")  # a number under this is taken for the error of single precision, or of a solver

# Searches for garbage among the libraries' objects, on the way and at the exit, would take a tenth of the time.
SELDOM_COLLECT = "import atexit, gc; gc.set_threshold(50_000); atexit.register(gc.freeze)"


class StaleOutput(Exception):
    """A notebook stores numbers that a fresh run contradicts."""


def _numbers(cell: nbformat.NotebookNode) -> list[tuple[str, str]]:
    """Each number that the cell shows, with its line. Warnings, figures and sliders are left out."""
    texts = []
    for output in cell.get("outputs", []):
        data = output.get("data", {})
        if output.get("name") == "stdout":
            texts.append(output.text)
        elif not any(kind.startswith(("image/", "application/")) for kind in data):
            texts.append(data.get("text/markdown", data.get("text/plain", "")) + "\n" * bool(data))
    lines = [line.rstrip("\r").rpartition("\r")[2] for line in "".join(texts).split("\n")]
    return [(number, line.strip()) for line in lines for number in NUMBER.findall(TIMING_OR_PATH.sub("", line))]


def _agree(*printed: str) -> bool:
    """Whether two numbers differ by no more than `SHARE`, or by 1 in the last place. One digit alone is a count."""
    first, second = numbers = [Decimal(each.replace(",", "")) for each in printed]
    is_count = all(each.lstrip("-").rstrip(".").isdigit() for each in printed) and max(map(abs, numbers)) < 10
    last_place = 0 if is_count else Decimal(10) ** min(int(each.as_tuple().exponent) for each in numbers)
    return abs(first - second) <= max(last_place, SHARE * abs(first), ROUNDING_ERROR)


def contradiction(stored: nbformat.NotebookNode, fresh: nbformat.NotebookNode) -> str | None:
    """The first stored line whose numbers the `fresh` run of that cell contradicts, beside the fresh line.

    A cell marked `#| varies` has none. Nor has one marked `#| varies without FILE`, if that data file is absent.
    """
    varies = re.search(r"(?m)^#\| ?varies(?: without (\S+))?$", stored.source)
    if reason_to_pass_over(stored.source) or (varies and not (varies[1] and data_file(varies[1]).exists())):
        return None
    for (old, old_line), (new, new_line) in zip_longest(_numbers(stored), _numbers(fresh), fillvalue=("", "")):
        if not (old and new and _agree(old, new)):
            return f"stores {old_line!r}, and now gives {new_line!r}"
    return None


def run_all(path: Path, venv: Path | None = None, compare: bool = False) -> list[str]:
    """Raise the first cell's error, or return the reason for each cell that the kernel passed over.

    The kernel is that of the virtual environment `venv`, or by default of this one. With `compare`, raise
    `StaleOutput` if the run contradicts a stored number.
    """
    notebook = nbformat.read(path, as_version=4)
    stored = copy.deepcopy(notebook.cells)
    environment = os.environ | {"OPENBLAS_NUM_THREADS": "1"}
    with tempfile.TemporaryDirectory() as folder:
        # Kernels start side by side, so each gets one thread, and socket files, which cannot clash as ports can.
        manager = AsyncKernelManager(kernel_name="python3", transport="ipc", ip=f"{folder}/kernel")
        if venv and manager.kernel_spec:
            manager.kernel_spec.argv[0] = str(venv / "bin/python")
            others = [place for place in os.get_exec_path() if Path(place) != Path(sys.executable).parent]
            environment["PATH"] = os.pathsep.join([str(venv / "bin"), *others])
        client = NotebookClient(notebook, km=manager, timeout=3600, startup_timeout=300)
        client.extra_arguments = [f"--IPKernelApp.code_to_run=exec({SELDOM_COLLECT!r}, {{}})"]
        # nbclient can hang while it plays the browser's part for a slider: github.com/jupyter/nbclient/issues/312.
        client.comm_open_handlers.clear()
        client.execute(cwd=str(path.parent), env=environment, cleanup_kc=True)
    for output in (output for cell in notebook.cells for output in cell.get("outputs", [])):
        if output.output_type == "error":  # a slider shows its function's error, and does not raise it
            raise CellExecutionError("\n".join(output.traceback), output.ename, output.evalue)
    found = enumerate(map(contradiction, stored, notebook.cells)) if compare else ()
    if stale := [f"{path.name}: cell {index} {fault}." for index, fault in found if fault]:
        raise StaleOutput("\n".join([*stale, "Run `make outputs` on this notebook, and reread its prose."]))
    printed = ("".join(output.get("text", "") for output in cell.get("outputs", [])) for cell in notebook.cells)
    return [match[1] for text in printed if (match := re.fullmatch(r"Passed over: (.*)\n", text))]


def run_in_process(path: Path) -> list[str]:
    """The same in nbdev's shell, as `nbdev_test` does. That saves a kernel's start and the package's import."""
    from execnb.nbio import read_nb  # here, since the check of the wheel installs no nbdev
    from execnb.shell import CaptureShell

    os.environ["IN_TEST"] = "1"
    shell, reasons = CaptureShell(path), []
    with contextlib.chdir(path.parent), warnings.catch_warnings(), threadpool_limits(1):
        for cell in read_nb(path).cells:
            if reason := reason_to_pass_over(cell.source):
                reasons.append(reason.removeprefix("Passed over: "))
            elif cell.cell_type == "code" and "#| eval: false" not in cell.source:
                shell.cell(cell)
                if shell.exc:
                    raise CellExecutionError(shell.prettytb(path), type(shell.exc).__name__, str(shell.exc))
    return reasons


if __name__ == "__main__":
    print(f"{sys.argv[1]} ran. Cells passed over: {len(run_all(Path(sys.argv[1]).resolve()))}")
