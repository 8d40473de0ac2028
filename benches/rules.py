"""What terms, rules and penalties cost `solve`, and what chains gain, on invented problems.

python benches/rules.py
"""

from functools import partial

import numpy as np
from common import print_header, print_row, side_by_side, swaps_per_second

import spls_rs as spls
from spls_rs import _engine
from spls_rs._search.running import search

SEEDS, SECONDS = 5, 1


def front(problem, seed, without=None):
    algorithm = _engine.Algorithm.solve(threads=1, without=without)
    result, _ = search(problem, "solve", algorithm, _engine.Run(time_limit=SECONDS, seed=seed))
    assert not any(map(problem.violations, result.permutations[:: len(result) // 20 + 1]))
    return result.objectives


def speeds():
    base, rng = spls.generate_uniform(75, seed=1), np.random.default_rng(1)
    build = partial(spls.QAP, base.distances)
    own = spls.Term(base.flows[1], spls.generate_uniform(75, seed=2).distances)
    variants = {
        "A second kind of distance": build([base.flows[0], own]),
        "A fifth of the locations forbidden": build(base.flows, allowed=rng.random((75, 75)) < 0.8),
        "Ten `Apart` rules": build(base.flows, rules=[spls.Apart(k, k + 1, 30) for k in range(10)]),
    }
    print_header("n 75, two objectives", "Swaps a second, against none of it")
    rate = partial(swaps_per_second, spls.solve, time_limit=SECONDS, threads=1)
    for name, problem in variants.items():
        ours, plain = side_by_side(partial(rate, problem), partial(rate, base), seeds=SEEDS)
        print_row(name, f"{ours / plain:.2f}")


def chains():
    rng, base = np.random.default_rng(1), spls.generate_uniform(60, objectives=1, seed=1)
    row, column = np.divmod(np.arange(60), 10)
    grid = np.abs(row[:, None] - row) + np.abs(column[:, None] - column)
    beside = (row[:, None] == row) & (column[:, None] + 1 == column)
    build = partial(spls.QAP, grid, base.flows * (rng.random((60, 60)) < 0.1))
    variants = {
        "Six locations each": build(
            allowed=(rng.random((60, 60)) < 0.085) | np.eye(60, dtype=bool)
        ),
        "20 pairs side by side": build(rules=[spls.Linked(k, k + 20, beside) for k in range(20)]),
        "10 pairs `Near`": build(rules=[spls.Near(k, k + 10, 2) for k in range(10)]),
    }

    def cost(problem, without, seed):
        return front(problem, seed, without)[0, 0]

    print_header("n 60, one objective", "Cost without `chain_annealing`, against with it")
    for name, problem in variants.items():
        measures = (partial(cost, problem, part) for part in (None, "chain_annealing"))
        whole, without = side_by_side(*measures, seeds=SEEDS)
        print_row(name, f"{without / whole:.3f}")


def penalties():
    base, rng = spls.generate_uniform(50, seed=1), np.random.default_rng(1)
    banned = (rng.random((50, 50)) < 0.5) & ~np.eye(50, dtype=bool)
    penalty = banned * 10**12
    variants = {
        "In both objectives": (base.distances, [penalty, penalty]),
        "In the first alone": (base.distances, [penalty, 0 * penalty]),
        "In both, with decimal distances": (base.distances * np.pi, [penalty, penalty]),
    }
    print_header("n 50, a penalty of 10^12 on half the locations", "Hypervolume, against `allowed`")
    for name, (distances, linear) in variants.items():
        ruled = spls.QAP(distances, base.flows, allowed=~banned)
        penalised = spls.QAP(distances, base.flows, linear=linear)
        fronts = [[front(each, seed) for each in (penalised, ruled)] for seed in range(SEEDS)]
        lawful = np.vstack([theirs for _, theirs in fronts])
        ref = lawful.max(axis=0) + 0.1 * np.ptp(lawful, axis=0)
        ours, theirs = np.median(
            [[spls.hypervolume(f, ref) for f in two] for two in fronts], axis=0
        )
        print_row(name, f"{ours / theirs:.2f}")


if __name__ == "__main__":
    speeds()
    chains()
    penalties()
