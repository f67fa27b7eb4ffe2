"""Time `gf.fit` and the command line, print the table, and write nbs/results/everyday.json.

nbs/appendix/benchmarks.ipynb explains the method. Each job runs in a fresh process, on an idle Linux machine.
"""

import json
import os
import resource
import subprocess
import sys
import tempfile
import time
import timeit
import tracemalloc
import warnings
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from typing import Any

import numpy as np
import pandas as pd
from scipy.stats import norm

import gfpca_nb as gf
from gfpca_nb.common.baselines import hide_readings
from gfpca_nb.common.resources import single_threaded_blas
from gfpca_nb.curves import as_curves
from gfpca_nb.fitting.autoregressive import remainder_memory
from gfpca_nb.fitting.white import white_memory
from gfpca_nb.inference.links import find_links
from tools.accuracy import any_curves, peers, records, tasks
from tools.accuracy.files import MissingRecord, locate
from tools.bench import Row, machine, unit_seconds
from tools.pages import ROOT


def processor_seconds(call: Callable[[], object]) -> float:
    """The least processor time of up to three calls on one thread. None starts after three seconds in all."""
    times: list[float] = []
    with single_threaded_blas():
        while len(times) < 3 and sum(times) < 3:
            start = time.process_time()
            call()
            times.append(time.process_time() - start)
    return min(times)


def peak_gb() -> float:
    """The most memory that this process has held."""
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e6


def measure(truth: np.ndarray, hidden: np.ndarray, with_two: bool = False, **options: Any) -> Row:
    """The cost and the error of `gf.fit` and `impute` on `truth` with the `hidden` readings taken out."""
    shown = np.where(hidden, np.nan, truth)
    results: list[Any] = []
    gf.fit(shown[:9, :3], **options)  # so that lazy imports do not count

    def fill(n_jobs: int) -> None:
        start, model = time.perf_counter(), gf.fit(shown, n_jobs=n_jobs, **options)
        results.append((model.impute().values, model.remainder_, model.n_components_, time.perf_counter() - start))

    before, seconds = peak_gb(), processor_seconds(partial(fill, 1))
    filled, remainder, n_components, wall = results[-1]
    estimate = white_memory(shown.shape, n_components) if remainder == "white" else remainder_memory(shown.shape)
    row = dict(zip("JpZ", truth.shape)) | {"remainder": remainder, "seconds": seconds, "peak_gb": peak_gb()}
    row |= {"added_gb": peak_gb() - before, "estimate_gb": estimate, "mae": np.abs(filled - truth)[hidden].mean()}
    if shown.shape[1] == 30:  # small fits hide under the process's peak
        tracemalloc.start()
        fill(1)
        row["arrays_gb"] = tracemalloc.get_traced_memory()[1] / 1e9
    if with_two:
        fill(2)
        row |= {"two_threads": wall / results[-1][3], "two_threads_change": np.abs(results[-1][0] - filled).max()}
    return row


def simulated(n_series: int, n_days: int, remainder: str, with_two: bool = False) -> Row:
    """The paper's design on 24 points, with a tenth of the readings in gaps."""
    truth = gf.simulate(n_series, n_days, kappa=1, time=24).curves.values
    hidden = hide_readings(truth, np.random.default_rng(0), blocks=0.24, days=0.04)
    return measure(truth, hidden, with_two, remainder=remainder)


def record(name: str) -> Row:
    """A record of the scoreboard with blocks hidden, beside the boosted trees."""
    task = tasks.random_gaps(records.DESIGN[name](), "blocks")
    return measure(task.truth, task.hidden) | {"trees": processor_seconds(partial(peers.trees, task.shown**0.5, 1))}


def aqi36() -> Row:
    """The published benchmark."""
    task = tasks.aqi36()
    return measure(task.truth, task.hidden)


def taxis() -> Row:
    """New York's taxi trips with blocks hidden, beside the better of two kinds of weekday mean."""
    truth = records.taxis()
    hidden = tasks.random_gaps(truth, "blocks").mask
    shown, weekday, errors = np.where(hidden, np.nan, truth), np.arange(len(truth)) % 7, []
    for power in (1, 0.5):
        means = np.array([np.nanmean(shown[weekday == day] ** power, axis=0) for day in range(7)]) ** (1 / power)
        errors.append(np.nanmean(np.abs(means[weekday] - truth)[hidden]))
    return measure(truth, hidden, with_two=True) | {"weekday_mae": min(errors)}


def command_line() -> Row:
    """`gfpca fit` on Melbourne's month, from the interpreter's start to the report."""
    program = "import sys; from gfpca_nb.cli import main; sys.exit(main())"

    def seconds(*flags: str) -> float:
        with tempfile.TemporaryDirectory() as out:
            words = ["fit", str(locate("melbourne_2017_03.csv")), "--missing", "-1", "--n-jobs", "1", "--out", out]
            before = sum(os.times()[2:4])
            subprocess.run([sys.executable, "-c", program, *words, *flags], check=True, capture_output=True)
            return sum(os.times()[2:4]) - before

    whole, bare = (min(seconds(*flags) for _ in range(3)) for flags in ([], ["--no-check", "--no-figures"]))
    roots = records.DESIGN["melbourne"]() ** 0.5
    return {"seconds": whole, "bare_seconds": bare, "trees": processor_seconds(partial(peers.trees, roots, 1))}


def nightly() -> Row:
    """Load a model of Melbourne's first 23 days, fill a later day and forecast the next; and refit instead."""
    truth = as_curves(records.DESIGN["melbourne"]())
    hidden, errors = tasks.random_gaps(truth.values, "blocks").mask, []
    with tempfile.TemporaryDirectory() as folder:

        def apply(day: int) -> list[np.ndarray]:
            model, new = gf.load(f"{folder}/model.npz"), truth.where(~hidden)[day : day + 1]
            return [model.impute(new).values[0], model.forecast(curves=new).values[0]]

        for day in range(23, 30):
            gf.fit(truth[:day]).save(f"{folder}/model.npz")
            refit = gf.fit(truth.where(~hidden | (truth["day"] < day).values[:, None, None])[: day + 1])
            for filled, ahead in (apply(day), [refit.impute().values[-1], refit.forecast().values[0]]):
                errors.append(np.nanmean(np.abs(filled - truth.values[day])[hidden[day]]))
                errors.append(np.nanmean(np.abs(ahead - truth.values[day + 1])))
        seconds = processor_seconds(partial(apply, 29))
    saved, refitted = np.reshape(errors, (-1, 2, 2)).mean(axis=0)
    return {"seconds": seconds} | dict(zip(("fill_over_refit", "forecast_over_refit"), saved / refitted))


def death_rates() -> Row:
    """`gf.fit` and a forecast of ten years, for the 102 series of the USA."""
    rates = any_curves.load("usa")
    return {"seconds": processor_seconds(lambda: gf.fit(rates).forecast(10)), "peak_gb": peak_gb()}


def taxi_links() -> Row:
    """`links()` among the 900 taxi series beside their fit; and what the second half makes of the first half's."""
    truth, pairs, row = records.taxis(), [], {}
    for part in (*(halves := np.array_split(truth, 2)), truth):
        with single_threaded_blas():
            start, model = time.process_time(), gf.fit(part, n_jobs=1)
            middle, links = time.process_time(), model.links()
        row = {"fit_seconds": middle - start, "seconds": time.process_time() - middle}
        pairs.append({frozenset(link[:2]): link[:4] for link in links.itertuples(index=False)})
    row |= {"peak_gb": peak_gb(), "first_half": len(pairs[0]), "recur": len(pairs[0].keys() & pairs[1].keys())}
    # A pair that is named beforehand need not stand out among all 404,550, but only among those named.
    view = find_links(np.sqrt(halves[1]), np.arange(24) / 24, 7).views[0]
    z = [np.sign(r) * view.partial.at(round(lag))[a, b] / view.errors[a, b] for a, b, lag, r in pairs[0].values()]
    bar, every = norm.isf(0.05 / len(z)), (view.partial.at(0) / view.errors)[np.triu_indices_from(view.errors, 1)]
    return row | {"confirmed": int(np.sum(z > bar)), "any_pair": float(np.mean(every > bar))}


def updating() -> Row:
    """`update` by one day, beside a fit, on a month and on a year of footfall."""
    counts, row = gf.load_pedestrians("2023-01-01", "2023-12-31"), {}
    for n_days in (36, 365):
        model = gf.fit(counts[: n_days - 1])
        row[f"fit_{n_days}"] = processor_seconds(partial(gf.fit, counts[:n_days]))
        row[f"update_{n_days}"] = processor_seconds(partial(model.update, counts[n_days - 1 : n_days]))
    return row


def start_up() -> Row:
    """`gfpca --help`, beside an import of pandas."""
    programs = {"seconds": "from gfpca_nb.cli import main; main()", "pandas": "import pandas"}
    runs = {
        name: partial(subprocess.run, [sys.executable, "-c", text, "--help"], capture_output=True)
        for name, text in programs.items()
    }
    return {name: min(timeit.repeat(run, number=1, repeat=5)) for name, run in runs.items()}


def run(job: Callable[[], Row]) -> Row:
    """The result of `job`, with the unit measured just before it."""
    warnings.simplefilter("ignore")
    return {"unit_seconds": unit_seconds()} | job()


def main() -> None:
    """Measure the jobs named on the command line, or all. Each is stored at once, so that a failure loses no other."""
    jobs: dict[str, Callable[[], Row]] = {}
    for remainder in ("auto", "autoregressive"):
        for shape in ((30, 36), (30, 365), (300, 365)):
            jobs[f"{remainder} {shape[0]} x {shape[1]}"] = partial(simulated, *shape, remainder, shape[0] == 300)
    try:
        any_curves.load("usa")
        for load in (*records.DESIGN.values(), tasks.aqi36, records.taxis):
            load()
    except MissingRecord as error:
        print(f"Passing over the real records: {error}")
    else:
        jobs |= {name: partial(record, name) for name in records.DESIGN}
        jobs |= {"AQI-36": aqi36, "taxis": taxis, "command line": command_line, "nightly": nightly}
        jobs |= {"death rates": death_rates, "taxi links": taxi_links}
    jobs |= {"update": updating, "help": start_up}
    os.environ |= {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"}
    names, path = sys.argv[1:] or list(jobs), ROOT / "nbs/results/everyday.json"
    if unknown := set(names) - set(jobs):
        sys.exit(f"No such job: {', '.join(sorted(unknown))}. The jobs are: {', '.join(jobs)}.")
    rows = json.loads(path.read_text(encoding="utf-8"))["jobs"]
    with ProcessPoolExecutor(1, max_tasks_per_child=1) as pool:
        for name in names:
            print(name, flush=True)
            rows[name] = pool.submit(run, jobs[name]).result()
            path.write_text(json.dumps({"machine": machine(), "jobs": rows}, indent=1) + "\n", encoding="utf-8")
    print(pd.DataFrame(rows.values(), list(rows)).to_string(na_rep="", float_format="{:.3g}".format))


if __name__ == "__main__":
    main()
