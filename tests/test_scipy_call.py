"""``quadratic_assignment``, as a stand-in for SciPy's."""

import itertools
import pickle

import numpy as np
import pytest
import scipy.optimize
import scipy.sparse as sp

from spls_rs import quadratic_assignment


def matrices(size, seed=1):
    return np.random.default_rng(seed).integers(-3, 9, (2, size, size))


def cost(a, b, p):
    return (a * b[np.ix_(p, p)]).sum()


@pytest.mark.parametrize("seed", range(8))
def test_small_input_is_solved_exactly(seed):
    a, b = matrices(6, seed)
    maximize, match = bool(seed % 2), [[4, 0], [1, 3]][: seed % 3]
    lawful = [p for p in itertools.permutations(range(6)) if all(p[i] == j for i, j in match)]
    given = (sp.csr_matrix(a), sp.coo_array(b)) if seed > 3 else (a.tolist(), b)
    options = {"maximize": maximize, "partial_match": match, "partial_guess": [[0, 3], [4, 2]]}
    found = quadratic_assignment(*given, options=options)
    assert tuple(found.col_ind) in lawful and found.fun == cost(a, b, found.col_ind)
    assert found.fun == (max if maximize else min)(cost(a, b, p) for p in lawful)


@pytest.mark.parametrize("rng", [int, np.random.default_rng, np.random.RandomState])
def test_one_rng_gives_one_result_that_is_no_worse_than_scipys(rng):
    a, b = matrices(14)
    first, second = (quadratic_assignment(a, b, "faq", {"rng": rng(5)}, threads=n) for n in (1, 2))
    assert (first.col_ind.tolist(), first.nit) == (second.col_ind.tolist(), second.nit)
    theirs = scipy.optimize.quadratic_assignment(a, b, options={"rng": np.random.default_rng(1)})
    assert first.fun <= theirs.fun


def test_the_result_is_never_worse_than_a_whole_guess():
    a = np.triu(matrices(60)[0])
    p = np.random.default_rng(1).permutation(60)
    options = {"maximize": True, "partial_guess": np.c_[p, np.arange(60)]}
    found = quadratic_assignment(a, a[np.ix_(p, p)], "2opt", options, time_limit=1e-6)
    assert found.fun == (a * a).sum()


def test_the_result_has_keys_and_attributes_even_with_nothing_to_choose():
    found = quadratic_assignment([[2]], [[3.5]], options={"partial_match": [0, 0]})
    found = pickle.loads(pickle.dumps(found))
    assert (found["fun"], found.fun, found.nit, found["col_ind"].tolist()) == (7, 7, 0, [0])
    assert not hasattr(found, "x")
    empty = quadratic_assignment(np.empty((0, 0)), np.empty((0, 0)))
    assert (empty.fun, empty.nit, empty.col_ind.tolist()) == (0, 0, [])


def test_an_option_without_effect_is_pointed_out():
    with pytest.warns(scipy.optimize.OptimizeWarning, match="no effect: maxiter, P0") as caught:
        quadratic_assignment(*matrices(3), options={"maxiter": 5, "P0": "barycenter"})
    assert caught[0].filename == __file__


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"A": np.ones((3, 4))}, "`A` must be square"),
        ({"B": np.ones((4, 4))}, "equal size"),
        ({"B": np.ones((3, 3, 3))}, "two dimensions"),
        ({"A": np.full((3, 3), np.nan)}, "`A` holds NaN"),
        ({"method": "newton"}, "method must be faq, 2opt or None"),
        ({"options": ["rng"]}, "options must be a mapping"),
        ({"options": {"rng": "seed"}}, "rng must be a seed"),
        ({"options": {"maximize": "yes"}}, "maximize must be True or False"),
        ({"options": {"partial_match": [[0, 1, 2]]}}, "two columns"),
        ({"options": {"partial_match": [[0, 3]]}}, "less than number of nodes"),
        ({"options": {"partial_guess": [[0, 1.5]]}}, "only positive indices"),
        ({"options": {"partial_guess": [[0, 1], [2, 1]]}}, "unique"),
    ],
)
def test_bad_input_is_named(arguments, message):
    with pytest.raises(ValueError, match=message):
        quadratic_assignment(**{"A": np.eye(3), "B": np.eye(3)} | arguments)
