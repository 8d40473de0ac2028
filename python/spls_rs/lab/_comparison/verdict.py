"""Says in words what a comparison's tests show, and when they cannot show anything."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import combinations, count

import pandas as pd

from .statistics import LEVEL, holm, smallest_p


def verdict(summary: pd.DataFrame, tests: pd.DataFrame) -> list[str]:
    """A paragraph for each group of instances with the same finding, by hypervolume."""
    decisive = tests[tests["indicator"] == "hypervolume"]
    findings: dict[str, list[str]] = {}
    for instance, rows in summary.groupby("instance", sort=False):
        runs = dict(zip(rows["algorithm"], rows["runs"], strict=True))
        finding = _finding(runs, decisive[decisive["instance"] == instance])
        findings.setdefault(finding, []).append(str(instance))
    if len(findings) == 1:
        ((finding, instances),) = findings.items()
        return [f"Verdict{' on every instance' if len(instances) > 1 else ''}: {finding}"]
    return [f"Verdict on {_listed(names)}: {finding}" for finding, names in findings.items()]


def _finding(runs: dict[str, int], tests: pd.DataFrame) -> str:
    pairs = list(combinations(runs, 2))
    if not pairs:
        return f"only {_listed(list(runs))} has runs, so there is nothing to rank."
    floors = [smallest_p(runs[first], runs[second]) for first, second in pairs]
    corrected = holm(floors)
    enough = next(n for n in count(1) if smallest_p(n, n) * len(pairs) < LEVEL)
    advice = f"Use at least {enough} runs of each algorithm."
    if min(floors) >= LEVEL:
        return (
            "too few runs for any test to be significant, so the ranks mean nothing. "
            f"No exact p can be below {min(floors):.2g}, and the level is {LEVEL}. {advice}"
        )
    if corrected.min() >= LEVEL:
        return (
            "too few runs for any test to be significant after Holm's correction, so the "
            f"corrected ranks mean nothing, and the others may be chance. {advice}"
        )
    finding = _winners(list(runs), tests)
    if undecidable := [
        f"{a} from {b}" for (a, b), p in zip(pairs, corrected, strict=True) if p >= LEVEL
    ]:
        finding += f" There are too few runs to tell {_listed(undecidable)}. {advice}"
    return finding


def _winners(algorithms: list[str], tests: pd.DataFrame) -> str:
    basis = f"at the {LEVEL} level" + (", with Holm's correction" if len(tests) > 1 else "")
    beaten: dict[str, list[str]] = {name: [] for name in algorithms}
    for first, second, winner in tests[["first", "second", "winner_holm"]].dropna().to_numpy():
        beaten[winner].append(second if winner == first else first)
    most = max(map(len, beaten.values()))
    if not most:
        doubt = " The wins without it may be chance." if tests["winner"].notna().any() else ""
        return f"no algorithm is significantly better than another in hypervolume ({basis}).{doubt}"
    leaders: dict[str, list[str]] = {}
    for name, losers in beaten.items():
        if len(losers) == most:
            leaders.setdefault(_listed(losers), []).append(name)
    wins = "; ".join(
        f"{_listed(names)} {'is' if len(names) == 1 else 'are'} significantly better than {losers}"
        for losers, names in leaders.items()
    )
    doubt = "" if most == len(algorithms) - 1 else " No algorithm beats all the others."
    return f"{wins} in hypervolume ({basis}).{doubt}"


def _listed(names: Sequence[str]) -> str:
    return names[0] if len(names) == 1 else f"{', '.join(names[:-1])} and {names[-1]}"
