"""Seeded searches give what they gave when the results were recorded.

A change that means to alter a search records them anew: python tests/test_recorded_results.py
"""

import hashlib
import json
from functools import partial
from pathlib import Path

import numpy as np
import pytest

import spls_rs as spls

RECORD = Path(__file__).parent / "fixtures" / "recorded-results.json"


def problems():
    base = spls.generate_uniform(34, correlation=0.3, seed=1)
    other = spls.generate_uniform(34, seed=2)
    d, f = base.distances, base.flows
    one_way = np.triu(d) + np.tril(other.distances), np.triu(f) + np.tril(other.flows)
    small, tiny = spls.generate_uniform(19, seed=3), spls.generate_uniform(7, seed=3)
    function = partial(spls.PermutationProblem, 19, small.evaluate)
    return {
        "uniform": base,
        "one objective": spls.generate_uniform(50, objectives=1, seed=1),
        "three objectives": spls.generate_uniform(20, objectives=3, seed=1),
        "five objectives": spls.generate_uniform(13, objectives=5, seed=1),
        "structured": spls.generate_structured(25, seed=1),
        "enumerated": tiny,
        "searched, then enumerated": spls.generate_uniform(9, seed=1),
        "ties": spls.QAP(d // 40, f // 40),
        "asymmetric": spls.QAP(*one_way),
        "short decimals": spls.QAP(d / 10, f / 4),
        "full decimals": spls.QAP(np.sqrt(d), f * np.pi),
        "wide decimals": spls.QAP(
            d[:12, :12] / 7, f[:, :12, :12] * np.cumprod([1e-9] + [10.0] * 11)
        ),
        "large integers": spls.QAP(d * 100_003, f * 70_001),
        "pins and spare locations": spls.QAP(d, f[:, :29, :29], fixed={3: 5, 7: 30}),
        "linear and maximised": spls.QAP(d, f, linear=other.flows * 90, maximise=[False, True]),
        "function": function(),
        "function with delta": function(delta=small.delta),
        "function with batch": function(batch=small.evaluate, maximise=[True, False]),
        "function of decimals": spls.PermutationProblem(7, lambda p: tiny.evaluate(p) / 8),
    }


def searches(problem):
    swaps = 3_000_000 if isinstance(problem, spls.QAP) else 9_000
    start = spls.mpls(problem, max_restarts=1, max_swaps=500, seed=9)
    yield "solve", partial(spls.solve, max_swaps=swaps)
    yield (
        "solve, warm and thinned",
        partial(spls.solve, max_swaps=swaps // 3, initial=start, max_front=20),
    )
    swaps = min(swaps // 6, 60_000)
    for improvement in ("best", "first", "neutral", "hypervolume"):
        budget = swaps if improvement != "hypervolume" else 1_000
        for search in (spls.pls, spls.mpls, partial(spls.gpls, initial_restarts=1)):
            name = f"{improvement} {getattr(search, '__name__', 'gpls')}"
            yield name, partial(search, improvement=improvement, max_swaps=budget)
    options = {"deactivation": False, "alpha": 0.2, "q_range": (2, 5), "initial_restarts": 0}
    yield "gpls with options", partial(spls.gpls, max_swaps=swaps, initial=start, **options)


def results(problem):
    def digest(result):
        history = result.history[["swaps", "front_size"]]
        counters = result.swaps, result.restarts, result.explorations, result.mean_local_size
        parts = result.objectives.tolist(), result.permutations.tolist(), history.tolist(), counters
        return hashlib.sha256(repr((parts, result.stop_reason)).encode()).hexdigest()[:12]

    return {name: digest(search(problem, seed=1)) for name, search in searches(problem)}


@pytest.mark.parametrize("name", problems())
def test_results_are_as_recorded(name):
    assert results(problems()[name]) == json.loads(RECORD.read_text())[name]


if __name__ == "__main__":
    recorded = {name: results(problem) for name, problem in problems().items()}
    RECORD.write_text(json.dumps(recorded, indent=1) + "\n")
