"""Pairwise tests between algorithms, and the wins and ranks that follow from them."""

from __future__ import annotations

import math
from itertools import combinations
from typing import Any

import numpy as np
import pandas as pd
import scipy  # It loads a subpackage on first use, which saves each worker seconds.
from numpy.typing import ArrayLike

from ..._common.arguments import Costs
from .._shared.rounding import merged

LEVEL = 0.05
LARGER_IS_BETTER = {"hypervolume": True, "igd_plus": False, "epsilon": False}

_SMALL_SAMPLE = 8
_MOST_RUNS_TO_COUNT = 300

_TEST_COLUMNS = ["instance", "indicator", "first", "second", "effect", "p", "p_holm"]
EFFORT = ["front_size", "swaps", "seconds", "restarts", "explorations_per_restart", "local_size"]


def holm(p_values: ArrayLike) -> Costs:
    """Holm's step-down adjustment of a family of p-values."""
    p = np.asarray(p_values, dtype=float)
    order = np.argsort(p)
    adjusted = np.empty_like(p)
    adjusted[order] = np.maximum.accumulate(p[order] * np.arange(len(p), 0, -1))
    return adjusted.clip(max=1)


def rank_sum(first: Costs, second: Costs) -> tuple[float, float]:
    """The chance that a value of ``first`` is the larger (a tie counts half), and two-sided p."""
    small, large = sorted((first, second), key=len)
    pooled = np.concatenate([small, large])
    if np.ptp(pooled) == 0:
        return 0.5, 1.0
    test = scipy.stats.mannwhitneyu(first, second, alternative="two-sided")
    p = float(test.pvalue)
    if p < LEVEL:
        # With ties SciPy approximates, and finds three equal runs better than three others.
        countable = len(small) <= _SMALL_SAMPLE and len(pooled) <= _MOST_RUNS_TO_COUNT
        p = max(
            p, _exact_p(pooled, len(small)) if countable else smallest_p(len(small), len(large))
        )
    return float(test.statistic) / (len(first) * len(second)), p


def _exact_p(pooled: Costs, size: int) -> float:
    """Twice the share of all samples whose rank sum is as extreme as that of the first ``size``."""
    ranks = (2 * scipy.stats.rankdata(pooled)).astype(int)  # Tied ranks are halves.
    # ways[k, s] counts the sets of k of the ranks so far that add up to s.
    ways = np.zeros((size + 1, size * ranks.max() + 1))
    ways[0, 0] = 1
    for rank in ranks:
        ways[1:, rank:] += ways[:-1, :-rank].copy()
    sums, observed = ways[size], ranks[:size].sum()
    return min(1.0, float(2 * min(sums[: observed + 1].sum(), sums[observed:].sum()) / sums.sum()))


def smallest_p(first: int, second: int) -> float:
    """The p of two samples of these sizes when one lies wholly above the other."""
    return min(1.0, 2 / math.comb(first + second, first))


def pairwise_tests(runs: pd.DataFrame) -> pd.DataFrame:
    """One row per instance, indicator and pair. Holm's family is an instance and an indicator."""
    rows: list[tuple[Any, ...]] = []
    for instance, group in runs.groupby("instance", sort=False):
        for indicator, larger in LARGER_IS_BETTER.items():
            samples = {
                name: values.to_numpy() * (1 if larger else -1)
                for name, values in group.groupby("algorithm", sort=False)[indicator]
            }
            family = [
                (a, b, *rank_sum(samples[a], samples[b])) for a, b in combinations(samples, 2)
            ]
            adjusted = holm([test[-1] for test in family])
            rows += [(instance, indicator, *t, p) for t, p in zip(family, adjusted, strict=True)]
    tests = pd.DataFrame(rows, columns=_TEST_COLUMNS)
    better = tests["first"].where(tests["effect"] > 0.5, tests["second"])
    return tests.assign(
        winner=better.where(tests["p"] < LEVEL), winner_holm=better.where(tests["p_holm"] < LEVEL)
    )


def summarised(runs: pd.DataFrame, tests: pd.DataFrame) -> pd.DataFrame:
    """One row per instance and algorithm. Wins and ranks are by hypervolume."""
    groups = runs.groupby(["instance", "algorithm"], sort=False)
    summary = groups.size().to_frame("runs")
    for indicator in LARGER_IS_BETTER:
        # Equal values have means that round differently if the numbers of runs differ.
        means = groups[indicator].mean().groupby("instance", sort=False)
        summary[f"{indicator}_mean"] = means.transform(lambda m: merged(m, 1e-14 * m.abs()))
        summary[f"{indicator}_sd"] = groups[indicator].std()
    decisive = tests[tests["indicator"] == "hypervolume"]
    for suffix in ("", "_holm"):
        won = list(zip(decisive["instance"], decisive[f"winner{suffix}"], strict=True))
        summary[f"wins{suffix}"] = [won.count(key) for key in summary.index]
        ranks = summary.groupby("instance")[f"wins{suffix}"].rank(method="min", ascending=False)
        summary[f"rank{suffix}"] = ranks.astype(int)
    for measure in EFFORT:
        summary[f"{measure}_mean"] = groups[measure].mean().astype(float)
    return summary.reset_index()
