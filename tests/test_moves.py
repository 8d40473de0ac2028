"""A function's problem, searched by insertions and reversals."""

import pickle

import numpy as np
import pytest

import spls_rs as spls


def neighbours(p, kind):
    for i, j in np.ndindex(len(p), len(p)):
        q = list(p)
        if kind == "insert":
            q.insert(j, q.pop(i))
        elif kind == "swap":
            q[i], q[j] = q[j], q[i]
        else:
            q[i : j + 1] = q[i : j + 1][::-1]
        yield tuple(q)


@pytest.mark.parametrize("moves", ["swap", "insert", "reverse", ("reverse", "insert")])
def test_a_neighbourhood_holds_just_the_moves_that_were_asked_for(moves):
    seen, start = [], (3, 0, 4, 1, 5, 2)
    problem = spls.PermutationProblem(6, lambda p: seen.append(tuple(p)) or 0, moves=moves)
    seen.clear()
    found = spls.improve(problem, start, improvement="best")
    assert set(seen) == {q for kind in problem.moves for q in neighbours(start, kind)}
    assert found.evaluated == len(seen) - 1


def round_trip(p):
    """Of cities on a circle, in steps along it. The shortest goes round once."""
    steps = np.abs(p - np.roll(p, 1))
    return np.minimum(steps, len(p) - steps).sum()


def test_reversals_untangle_a_tour_that_swaps_do_not():
    def shortest(moves):
        problem = pickle.loads(pickle.dumps(spls.PermutationProblem(40, round_trip, moves=moves)))
        return spls.solve(problem, max_swaps=6000, seed=1).objectives.item()

    assert shortest("reverse") < 50 < shortest("swap")


def test_delta_and_batch_only_save_time_beside_other_moves():
    qap, moves = spls.generate_uniform(9, seed=1), ["insert", "swap"]
    plain, *others = (
        spls.gpls(
            spls.PermutationProblem(9, qap.evaluate, moves=moves, **more), max_swaps=2000, seed=1
        )
        for more in ({}, {"delta": qap.delta}, {"batch": qap.evaluate})
    )
    assert all(np.array_equal(plain.permutations, other.permutations) for other in others)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"moves": "2-opt"}, "moves must be 'swap', 'insert', 'reverse' or several"),
        ({"moves": []}, "moves must be"),
        ({"moves": "insert", "delta": print}, "delta gives the change from a swap"),
    ],
)
def test_what_does_not_apply_is_refused(options, message):
    with pytest.raises(ValueError, match=message):
        spls.PermutationProblem(4, round_trip, **options)
