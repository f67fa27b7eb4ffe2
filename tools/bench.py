"""Time whole fits and the Lasso solvers, print the tables, and write nbs/results/benchmarks.json.

nbs/appendix/benchmarks.ipynb explains the method. It takes a few minutes, and needs an idle Linux or macOS machine.
"""

import cProfile
import json
import os
import platform
import re
import resource
import sys
import timeit
import tracemalloc
import warnings
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from importlib.metadata import version
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
import xarray as xr
from joblib import cpu_count
from sklearn.covariance import graphical_lasso
from sklearn.exceptions import ConvergenceWarning

import gfpca_nb as gf
from gfpca_nb.accelerators.newton import solve_newton
from gfpca_nb.common.resources import single_threaded_blas, steps
from gfpca_nb.glasso import Solution, group_norms, optimality_gap, solve_admm, solve_cvxpy
from gfpca_nb.spectral import frequency_weights
from tools.pages import ROOT

RESULTS = ROOT / "nbs/results/benchmarks.json"
ACCURACY = 1e-5  # the optimality gap that every solver must reach
DRIFT, N_PASSES = 1.15, 3  # a unit this far above the median shows that other work shared the processor
Row = dict[str, Any]


class Case(NamedTuple):
    """An input to fit, and its reference figures in units."""

    name: str
    shape: tuple[int, int, int] | None  # (p, J, Z) to simulate; None is the PM2.5 data
    n_components: float = 4
    authors: int | None = None
    target: int | None = None
    target_mb: int | None = None

    def curves(self) -> xr.DataArray:
        return gf.load_pm25() if self.shape is None else gf.simulate(*self.shape[:2], time=self.shape[2]).curves


PM25 = Case("PM2.5", None, 0.8, authors=8300, target=80)
CASES = (
    Case("30 series", (30, 40, 20), authors=25_700, target=85),
    Case("60 series", (60, 60, 25), authors=106_600, target=350, target_mb=400),
    Case("four years", (12, 1461, 24), target=1000),
    Case("240 series", (240, 60, 25), target=4000, target_mb=2000),
    Case("fine grid", (2, 20, 3000), 0.8, target=400),
)
SCALING = (
    *(Case("series", (n_series, 60, 25)) for n_series in (15, 30, 120)),
    *(Case("days", (12, n_days, 24)) for n_days in (46, 146, 461, 4610)),
)
STAGES = {
    "filters": "decompose",
    "eigen-matrices": "eigen_matrices",
    "penalty search": "_search_path",
    "final solve": "select_precision",
    "scores": "scores_by_expectation",
}


def best_time(call: Callable[[], object], *earlier: float) -> float:
    """The least wall time of up to seven calls, `earlier` ones included. None starts after four seconds in all."""
    times = list(earlier)
    while len(times) < 7 and sum(times) < 4:
        times.append(timeit.timeit(call, number=1))
    return min(times)


def unit_seconds() -> float:
    """The yardstick: the best of 50 calls of `eigh` on 30 complex Hermitian 24 x 24 matrices, on one thread."""
    matrices = np.random.default_rng(0).normal(size=(30, 24, 24, 2)) @ [1, 1j]
    with single_threaded_blas():
        return min(timeit.repeat(partial(np.linalg.eigh, matrices + matrices.conj().mT), number=1, repeat=50))


def machine() -> Row:
    """The hardware and the libraries."""
    info = Path("/proc/cpuinfo")
    model = re.search(r"model name\s*: (.+)", info.read_text()) if info.exists() else None
    return {
        "processor": model[1] if model else platform.processor(),
        "cores": cpu_count(),
        "memory_gb": round(os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES") / 1e9),
        "system": f"{platform.system()} {platform.machine()}",
        "python": platform.python_version(),
        **{name: version(name) for name in ("numpy", "scipy", "scikit-learn", "cvxpy")},
    }


def stage_shares(call: Callable[[], object]) -> dict[str, float]:
    """The share of the time of `call`, a fit on one thread, that each stage takes."""
    with cProfile.Profile() as profiler:
        call()
    seconds = {getattr(entry.code, "co_name", ""): entry.totaltime for entry in profiler.getstats()}
    shares = {stage: seconds[name] / seconds["fit_curves"] for stage, name in STAGES.items()}
    shares["final solve"] -= shares["penalty search"]
    return shares


def measure_fit(case: Case) -> Row:
    """The time, memory and accuracy of a default fit. Call it in a fresh process, whose peak memory it reads."""
    curves, model = case.curves(), gf.GDFPCA(case.n_components)
    gf.GDFPCA(1).fit(curves[:10, :2])  # so that lazy imports do not count as the fit's memory
    tracemalloc.start()
    model.fit(curves)  # also the warm-up
    arrays = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    process = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (1 if sys.platform == "darwin" else 1024)
    n_days, n_series, n_points = curves.shape
    weights = frequency_weights(n_days)
    problems = zip(model.eigen_matrices_.values, model.precision_.values, model.penalty_.values)
    row = {
        "input": case.name,
        "p": n_series,
        "J": n_days,
        "Z": n_points,
        "K": model.n_components_,
        "edges": len(model.edges()),
        "gap": max(optimality_gap(matrices, precision, penalty, weights) for matrices, precision, penalty in problems),
        "arrays_mb": arrays / 1e6,
        "process_mb": process / 1e6,
        "seconds": best_time(partial(model.fit, curves)),
        "unit_seconds": unit_seconds(),
    }
    if case.target:
        serial = partial(gf.GDFPCA(case.n_components, n_jobs=1).fit, curves)
        row |= {"one_thread_seconds": best_time(serial), "stages": stage_shares(serial)}
    return row | {"authors": case.authors, "target": case.target, "target_mb": case.target_mb}


def measure_fits(cases: list[Case]) -> list[Row]:
    """`measure_fit` of each case, one at a time; and again where the unit shows that the machine was slowed."""
    rows: dict[Case, Row] = {}
    with ProcessPoolExecutor(1, max_tasks_per_child=1) as pool:
        for _ in range(N_PASSES):
            rows |= {case: pool.submit(measure_fit, case).result() for case in steps("Fits", cases)}
            unit = np.median([row["unit_seconds"] for row in rows.values()])
            cases = [case for case, row in rows.items() if row["unit_seconds"] > DRIFT * unit]
    if cases:
        print(f"The machine was slowed during {len(cases)} fits, so their times are too long. Measure again.")
    return list(rows.values())


def solve_sklearn(spectra: np.ndarray, penalty: float, tol: float) -> Solution:
    """scikit-learn's graphical Lasso for one real matrix, called like the package's solvers."""
    options = {"tol": tol, "enet_tol": tol, "max_iter": 1000, "return_n_iter": True}
    _, precision, n_iter = graphical_lasso(spectra[0], penalty, **options)
    return Solution(precision[None], n_iter < 1000, n_iter, np.empty(0))


def measure_solver(solve: Callable[..., Solution], spectra: np.ndarray, penalty: float) -> Row:
    """The time of `solve` at the loosest of its own tolerances that reaches ACCURACY, or at which it gives up."""
    with warnings.catch_warnings(action="ignore", category=ConvergenceWarning), single_threaded_blas():
        for tol in 10.0 ** -np.arange(4, 13):
            start = timeit.default_timer()
            solution = solve(spectra, penalty, tol=tol)
            seconds = timeit.default_timer() - start
            gap = optimality_gap(spectra, solution.precision, penalty)
            if gap <= ACCURACY or not solution.converged:
                break
        seconds = best_time(partial(solve, spectra, penalty, tol=tol), seconds)
    return {"seconds": seconds, "iterations": solution.n_iter, "gap": gap, "accurate": gap <= ACCURACY}


def measure_solvers(with_pm25: bool) -> list[Row]:
    """Each solver on each problem that it can take."""
    ours: dict[str, Callable[..., Solution]] = {
        "Newton": solve_newton,
        "ADMM": solve_admm,
        "plain ADMM": partial(solve_admm, rho=1, max_iter=5000),
    }
    small = gf.GDFPCA(1).fit(gf.simulate(10, 20).curves).eigen_matrices_.values[0]
    real = np.corrcoef(gf.simulate(100, 200).scores[..., 0].T)[None]
    problems = [
        ("small", small, 0.2 * group_norms(small, np.ones(len(small))).max(), ours | {"cvxpy": solve_cvxpy}),
        ("one real matrix", real, 0.1, ours | {"scikit-learn": solve_sklearn}),
    ]
    if with_pm25:
        model = gf.GDFPCA().fit(PM25.curves())
        problems.append(("PM2.5", model.eigen_matrices_.values[0], model.penalty_.values[0], ours))
    return [
        {"problem": f"{name}, {' x '.join(map(str, spectra.shape))}", "solver": solver}
        | measure_solver(solve, spectra, penalty)
        for name, spectra, penalty, solvers in problems
        for solver, solve in solvers.items()
    ]


def print_tables(results: Row) -> None:
    """Show the hardware, the fits beside their targets, the cost of ten times the days, and the solvers."""
    print(", ".join(f"{name}: {value}" for name, value in results["machine"].items()))
    print(f"One unit is {1000 * results['unit_seconds']:.2f} ms.\n")
    fits = pd.DataFrame(results["fits"]).astype({"authors": float, "target": float, "target_mb": float})
    fits["units"] = fits["seconds"] / results["unit_seconds"]
    fits["met"] = (fits["units"] <= fits["target"]) & ~(fits["process_mb"] > fits["target_mb"])
    columns = [
        "input",
        "p",
        "J",
        "Z",
        "K",
        "seconds",
        "units",
        "target",
        "authors",
        "process_mb",
        "target_mb",
        "met",
        "gap",
    ]
    formats = {"seconds": "{:.2f}".format, "gap": "{:.0e}".format}
    table = fits.dropna(subset="target")[columns]
    print(table.to_string(index=False, na_rep="", formatters=formats, float_format="{:,.0f}".format))
    by_days = fits.query("p == 12").set_index("J")[["seconds", "arrays_mb"]]
    time, memory = by_days.loc[1461] / by_days.loc[146]
    print(f"\n1,461 days against 146: {time:.1f} times the time and {memory:.1f} times the memory (target: 12).\n")
    print(pd.DataFrame(results["solvers"]).to_string(index=False, float_format="{:.3g}".format))


def main() -> None:
    """Measure everything, then write and print it."""
    with_pm25 = Path(os.environ.get("GFPCA_DATA", ""), "fda_dat.rda").is_file()
    if not with_pm25:
        print("Skipping PM2.5: the folder GFPCA_DATA lacks fda_dat.rda.")
    fits = measure_fits([*[PM25] * with_pm25, *CASES, *SCALING])
    results = {
        "machine": machine(),
        # A virtual machine's speed drifts. The smallest unit is the one least kind to the fits.
        "unit_seconds": min(fit["unit_seconds"] for fit in fits),
        "fits": fits,
        "solvers": measure_solvers(with_pm25),
    }
    RESULTS.write_text(json.dumps(results, indent=1) + "\n", encoding="utf-8")
    print_tables(results)


if __name__ == "__main__":
    main()
