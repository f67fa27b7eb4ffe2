"""Measure the separability tests' rejection rates and the bootstrap's coverage, and store them in nbs/results/."""

import argparse
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
import pandas as pd
from scipy.signal import lfilter
from sklearn.base import clone

import gfpca_nb as gf
from gfpca_nb.common.resources import single_threaded_blas
from gfpca_nb.inference.bootstrap import align_filters
from gfpca_nb.inference.separability import surrogate_test
from gfpca_nb.synthetic import Process, leading_process, paper_process, random_precision
from tools.pages import ROOT

TIME = np.arange(16) / 16
BURN_IN = 30  # days that are dropped, so that a record is stationary
TEST_SEED, BOOTSTRAP_SEED = 2025, 2026  # the methods were developed on other seeds
N_RUNS = 200
N_SURROGATES = 99
LONG = 40  # how many times longer the long record is


def draw(process: Process, n_days: int, rng: np.random.Generator, trouble: str = "") -> np.ndarray:
    """Readings (day, series, time) of `process`, with the paper's noise and the named `trouble`."""
    n_components, n_series, _ = process.transition.shape
    length = n_days + BURN_IN
    scores = rng.standard_normal((length, n_components, n_series, 1))
    scores = np.linalg.cholesky(np.linalg.inv(process.innovation_precision)) @ scores
    if trouble in ("shared volatility", "each series' own volatility"):
        shocks = rng.standard_normal((length, 1, 1 if trouble == "shared volatility" else n_series, 1))
        scores *= np.exp(0.7 * lfilter([0.6], [1, -0.8], shocks, axis=0))
    if trouble == "heavy tails":
        scores /= np.sqrt(rng.chisquare(3, (length, 1, 1, 1)) / 3)
    for day in range(1, length):
        scores[day] += process.transition @ scores[day - 1]
    windows = np.lib.stride_tricks.sliding_window_view(scores[..., 0].mT, len(process.weights), axis=0)
    signal = np.tensordot(windows[-n_days:], process.filters(TIME), axes=2) * process.gain(TIME)
    readings = signal + np.sqrt(np.mean(signal**2, axis=(0, 2)) / 5)[:, None] * rng.standard_normal(signal.shape)
    if trouble == "bursts":
        readings *= np.repeat(rng.choice([1, 4], n_days, p=[0.85, 0.15]), 4)[:n_days, None, None]
    if trouble == "weekday means":
        readings += 5 * rng.standard_normal((7, *signal.shape[1:]))[np.arange(n_days) % 7]
    if trouble == "one series three hours late":
        readings[:, 0] = np.roll(readings[:, 0], 2, axis=-1)
    if trouble == "20% in gaps":  # of up to two days each, and more of them in some series than in others
        for series, rate in enumerate(np.linspace(0, 0.47, n_series)):
            lost = np.zeros(n_days * len(TIME), bool)
            for start in rng.integers(len(lost), size=round(rate * n_days)):
                lost[start : start + rng.integers(1, 2 * len(TIME))] = True
            readings[:, series][lost.reshape(n_days, -1)] = np.nan
    return readings


def make_process(design: str, n_series: int, rng: np.random.Generator) -> Process:
    """The process of that name."""
    if design == "leading":
        return leading_process(n_series)
    process = paper_process(n_series, min(3, n_series / 2), rng, design.removesuffix(", own spectra"))
    if not design.endswith(", own spectra"):
        return process
    # Each component has its own graph, and each of its series its own variance and persistence.
    scales = np.exp(0.4 * rng.standard_normal((4, n_series)))
    precision = np.array([random_precision(n_series, 3, rng) * np.outer(scale, scale) for scale in scales])
    transition = rng.uniform(0.2, 0.85, (4, n_series, 1)) * np.eye(n_series)
    return replace(process, innovation_precision=precision, transition=transition)


def cases() -> Iterator[tuple[str, bool, str, str, int, int]]:
    """The test, whether its hypothesis holds, the design, its trouble, and the numbers of series and days."""
    troubles = [
        "bursts",
        "shared volatility",
        "each series' own volatility",
        "heavy tails",
        "20% in gaps",
        "weekday means",
    ]
    for kind in ("dynamic", "static"):
        for trouble in ["", *troubles]:
            yield kind, True, kind, trouble, 12, 120
        yield kind, True, f"{kind}, own spectra", "", 12, 120
        yield kind, True, kind, "", 4, 20
        yield kind, True, kind, "bursts", 30, 60
        yield kind, True, kind, "20% in gaps", 20, 365
    yield "dynamic", True, "leading", "", 12, 120
    for size in [(12, 120), (30, 40), (30, 20)]:
        yield "static", False, "dynamic", "", *size
    yield "static", False, "dynamic", "bursts", 12, 120
    for size in [(12, 120), (30, 60), (12, 240)]:
        yield "dynamic", False, "nonseparable", "", *size
    yield "dynamic", False, "dynamic", "one series three hours late", 12, 120


def rejection_rates() -> Iterator[dict[str, Any]]:
    """A row for each of the `cases`. Every run draws a new graph."""
    for index, (kind, holds, design, trouble, n_series, n_days) in enumerate(cases()):
        rng, season, rejected = np.random.default_rng([TEST_SEED, index]), 7 if trouble == "weekday means" else 1, 0
        for _ in range(N_RUNS):
            readings = draw(make_process(design, n_series, rng), n_days, rng, trouble)
            rejected += surrogate_test(readings, TIME, season, kind == "dynamic", N_SURROGATES, rng).pvalue <= 0.05
        labels = {"test": kind, "holds": holds, "design": design, "with": trouble, "series": n_series, "days": n_days}
        yield labels | {"runs": N_RUNS, "rejected": rejected / N_RUNS}


def _inside(limits: Any, value: Any) -> np.ndarray:
    return np.ravel((limits["lower"] <= value) & (value <= limits["upper"]))


def _covered(results: list[Any], long: Any, true_filters: np.ndarray) -> Iterator[tuple[str, str, list[np.ndarray]]]:
    """A quantity, a target, and for each of the bootstrap's `results` whether its limits hold that target."""
    shares, filters = [each.explained_variance_ratio for each in results], [each.filters for each in results]
    mean_share = np.mean([each.estimate for each in shares], axis=0)
    for target, value in {"mean estimate": mean_share, "long record": long.explained_variance_ratio_.values}.items():
        yield "shares", target, [_inside(each, value) for each in shares]

    long_filters = np.pad(long.filters_.values, [(0, 0), (10, 10), (0, 0)])
    mean_filters = np.mean([align_filters(each.estimate.values, long_filters) for each in filters], axis=0)
    for target, value in {"mean estimate": mean_filters, "long record": long_filters, "truth": true_filters}.items():
        yield "filters", target, [_inside(each, align_filters(value, each.estimate.values)) for each in filters]


def coverage() -> Iterator[dict[str, Any]]:
    """Rows for the 90% limits of several models, each on one process."""
    network: Callable[..., Any] = partial(gf.NetworkFPCA, season=None, data_transform=None)
    settings = [
        ("WDFPCA", gf.WDFPCA(4), "dynamic", "", 12, 120, 100, 20),
        ("WDFPCA", gf.WDFPCA(2), "leading", "", 6, 60, 100, 20),
        ("WDFPCA", gf.WDFPCA(2), "leading", "shared volatility", 6, 120, 60, 20),
        ("WDFPCA", gf.WDFPCA(2), "leading", "20% in gaps", 6, 60, 30, 10),
        ("NetworkFPCA, white", network(2, remainder="white"), "leading", "", 6, 60, 40, 10),
        ("NetworkFPCA, autoregressive", network(2, remainder="autoregressive"), "leading", "", 6, 60, 200, 10),
    ]
    for index, (name, model, design, trouble, n_series, n_days, n_runs, n_resamples) in enumerate(settings):
        rng = np.random.default_rng([BOOTSTRAP_SEED, index])
        process = make_process(design, n_series, rng)
        fits = (model.set_params(random_state=run).fit(draw(process, n_days, rng, trouble)) for run in range(n_runs))
        results = [fit.bootstrap(n_resamples) for fit in fits]
        long = clone(model) if name != "WDFPCA" else clone(model).set_params(bandwidth=n_days**0.4)
        long.fit(draw(process, LONG * n_days, rng, trouble))
        labels = {"model": name, "design": design, "with": trouble, "series": n_series, "days": n_days}
        for quantity, target, inside in _covered(results, long, process.filters(TIME)):
            counts = {"runs": n_runs, "resamples": n_resamples, "intervals": sum(map(len, inside))}
            yield labels | counts | {"quantity": quantity, "target": target, "covered": np.concatenate(inside).mean()}


TABLES = {"separability_rates": rejection_rates, "bootstrap_coverage": coverage}

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", choices=TABLES, help="store this table alone")
    only = parser.parse_args().only
    for table in [only] if only else TABLES:
        rows = []
        with single_threaded_blas():
            for row in TABLES[table]():
                rows.append(row)
                print(*row.values(), sep=", ", flush=True)
        pd.DataFrame(rows).to_csv(ROOT / f"nbs/results/{table}.csv", index=False, float_format="%.3f")
