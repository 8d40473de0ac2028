"""Sparse matrices, points and hierarchies state the same problems as their dense matrices."""

import pickle
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest
import scipy.sparse as sp

import spls_rs as spls
from spls_rs import testing
from spls_rs.lab._shared.fingerprint import fingerprint

FORMATS = [
    f"{layout}_{kind}"
    for layout in ("coo", "csr", "csc", "lil", "dok", "dia", "bsr")
    for kind in ("array", "matrix")
]
SIDE = 12
PAIR = np.array([[0, 2], [0, 0]])


def scattered(rng, side, decimal=False):
    matrix = rng.integers(-5, 20, (side, side)) * (rng.random((side, side)) < 0.3)
    return matrix / 4 if decimal else matrix


def a_site(rng, kind):
    """In its compact form, and as a matrix."""
    if kind == "sparse":
        matrix = scattered(rng, SIDE)
        return sp.csr_array(matrix), matrix
    if kind == "hierarchy":
        levels = rng.integers(1, 50, 3)
        a, b = np.indices((SIDE, SIDE))
        matrix = np.select(
            [a == b, a // 3 == b // 3, a // 6 == b // 6], [0, *levels[:2]], levels[2]
        )
        return spls.Hierarchy([3, 2, 2], levels), matrix
    points = rng.integers(-9, 9, (SIDE, rng.integers(1, 5)))
    steps = np.abs(points[:, None] - points)
    matrix = steps.sum(axis=2) if kind == "rectilinear" else np.sqrt((steps**2).sum(axis=2))
    return spls.Points(points, kind), matrix


def twins(seed):
    """One problem with all that a problem can have: stated compactly, and densely."""
    rng = np.random.default_rng(seed)
    kinds = ["sparse", "hierarchy", "rectilinear", "euclidean"]
    size, hidden = int(rng.integers(4, SIDE + 1)), rng.permutation(SIDE)
    site, own = a_site(rng, kinds[seed % 4]), a_site(rng, rng.choice(kinds))
    flows = [scattered(rng, size, decimal=seed % 5 == 0) for _ in range(3)]
    places = {1: [hidden[1], *rng.choice(SIDE, 3)]}
    marks = np.ones((size, SIDE), bool)
    marks[1] = np.isin(range(SIDE), places[1])
    apart = site[1][hidden[2], hidden[3]], site[1][hidden[3], hidden[2]]
    shared = {
        "linear": rng.integers(9, size=(2, size, SIDE)),
        "fixed": {0: hidden[0]},
        "rules": [spls.Near(2, 3, max(apart) + 0.25), spls.Apart(2, 3, min(apart) - 0.25)],
        "current": rng.permutation(SIDE)[:size],
        "maximise": [False, bool(seed % 2)],
        "facility_names": [f"unit {i}" for i in range(size)],
    }

    def problem(form, matrix, allowed):
        terms = [spls.Term(matrix(flows[1]), own[form]), flows[2], spls.Relocation(2, 1)]
        return spls.QAP(site[form], {"A": matrix(flows[0]), "B": terms}, allowed=allowed, **shared)

    return problem(0, getattr(sp, FORMATS[seed % 14]), places), problem(1, np.array, marks)


@pytest.mark.parametrize("seed", range(28))
def test_a_compact_statement_equals_the_dense_one(seed):
    compact, dense = twins(seed)
    rng = np.random.default_rng(seed)
    layouts = [rng.permutation(SIDE)[: dense.size] for _ in range(5)]
    for problem in (compact, pickle.loads(pickle.dumps(compact))):
        assert problem.evaluate(layouts).dtype == dense.evaluate(layouts).dtype
        assert problem.evaluate(layouts).tolist() == dense.evaluate(layouts).tolist()
        assert problem.delta(layouts[0], 1, 3).tolist() == dense.delta(layouts[0], 1, 3).tolist()
        assert list(map(problem.violations, layouts)) == list(map(dense.violations, layouts))
        for name in ("distances", "flows", "allowed"):
            assert np.array_equal(getattr(problem, name), getattr(dense, name)), name
    testing.assert_valid_front(dense, spls.solve(compact, max_swaps=20_000, seed=1, threads=1))


def test_a_study_knows_a_problem_in_either_form():
    rng = np.random.default_rng(1)
    (site, matrix), flows = a_site(rng, "hierarchy"), scattered(rng, SIDE)
    same = fingerprint(spls.QAP(site, sp.coo_array(flows))), fingerprint(spls.QAP(matrix, flows))
    assert same[0] == same[1] != fingerprint(spls.QAP(site, sp.coo_array(flows.T)))


@pytest.mark.parametrize("name", FORMATS)
def test_every_format_serves_alone_and_in_a_list(name):
    matrix = getattr(sp, name)(PAIR)
    assert spls.QAP(matrix, matrix).evaluate([0, 1]).tolist() == [4]
    assert spls.QAP(matrix, [matrix, 3 * PAIR]).evaluate([0, 1]).tolist() == [4, 12]


def repeated(values, dtype):
    return sp.coo_array((np.array(values, dtype), ([0] * len(values), [1] * len(values))), (2, 2))


@pytest.mark.parametrize(
    ("values", "dtype", "total"),
    [
        ([100, 100, 100], np.int8, 300),
        ([2**32 - 1] * 2, np.uint32, 2**33 - 2),
        ([2**62, 2**62, -(2**62), 5 - 2**62], np.int64, 5),
        ([True, True], bool, 1),
        ([2.0**24, 1], np.float32, 2**24 + 1),
    ],
)
def test_repeated_entries_add_up_without_wrapping(values, dtype, total):
    flows = repeated(values, dtype)
    assert spls.QAP(spls.Hierarchy([2], [1]), flows).evaluate([0, 1]).tolist() == [total]
    assert flows.data.tolist() == np.array(values, dtype).tolist()


def test_arguments_are_neither_changed_nor_kept():
    flows = sp.csr_array(([5, 1, 0, 2], [2, 1, 0, 1], [0, 4, 4, 4]), (3, 3))
    points, levels, places = np.array([[0], [1], [5]]), np.array([7]), np.array([2, 0, 1])
    terms = [spls.Term(flows), spls.Term(flows, spls.Hierarchy([3], levels))]
    problem = spls.QAP(spls.Points(points, "rectilinear"), [terms], allowed={0: places})
    assert (flows.indices.tolist(), flows.data.tolist()) == ([2, 1, 0, 1], [5, 1, 0, 2])
    assert places.tolist() == [2, 0, 1]
    for array in (flows.data, points, levels, places):
        array[:] = 0
    assert pickle.loads(pickle.dumps(problem)).evaluate([0, 1, 2]).tolist() == [3 + 25 + 8 * 7]
    assert problem.allowed.all()
    with pytest.raises(ValueError, match="read-only"):
        problem.terms[0][0].flows.values[0] = 1


def test_points_give_the_type_the_names_and_the_plan():
    rooms = pd.DataFrame({"x": [0.0, 3, 9], "y": [0.0, 4, 0]}, index=["p", "q", "r"])
    names = ["r", "p", "q"]
    problem = spls.QAP(spls.Points(rooms, "rectilinear"), PAIR, location_names=names)
    assert problem.distances.dtype == np.int64 and problem.distances[0].tolist() == [0, 9, 10]
    assert problem.coordinates.tolist() == [[9, 0], [0, 0], [3, 4]]
    straight = spls.QAP(spls.Points(rooms), PAIR, coordinates=2 * rooms)
    assert straight.location_names == ("p", "q", "r") and straight.evaluate([0, 1]) == 10
    assert straight.coordinates[1].tolist() == [6, 8]
    assert spls.QAP(spls.Points([0, 1.5], "rectilinear"), PAIR).evaluate([0, 1]) == 3
    assert spls.QAP(spls.Points(np.eye(3)), PAIR).coordinates is None


def test_sparse_flows_stand_beside_labelled_ones():
    table = pd.DataFrame(PAIR, index=["a", "b"], columns=["a", "b"])
    problem = spls.QAP(PAIR, {"S": sp.csr_array(PAIR), "T": table}, facility_names=["b", "a"])
    assert problem.evaluate([0, 1]).tolist() == [4, 0]


SPARSE = sp.csr_array(PAIR)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: spls.Points([[0, 1]], "manhattan"), "metric must be euclidean or rectilinear"),
        (lambda: spls.Points([[0, np.nan]]), "coordinates holds NaN"),
        (lambda: spls.Points(np.zeros((2, 65))), "1 to 64 numbers"),
        (lambda: spls.Points([]), "1 to 64 numbers"),
        (lambda: spls.Points(5), "1 to 64 numbers"),
        (lambda: spls.Hierarchy([2, 0], [1, 2]), "sizes must be at least 1"),
        (lambda: spls.Hierarchy([2.5], [1]), "sizes must be a whole number"),
        (lambda: spls.Hierarchy([], []), "sizes must have a number per level"),
        (lambda: spls.Hierarchy([2, 2], [1]), r"distances must have one number per level \(2\)"),
        (lambda: spls.Hierarchy([2**32, 2**32], [1, 2]), "past the limit of 50,000"),
        (lambda: spls.QAP(PAIR, spls.Points([0, 1])), "Points gives distances"),
        (lambda: spls.QAP(PAIR, sp.csr_array((2, 3))), "flows must be a square matrix"),
        (lambda: spls.QAP(PAIR, [SPARSE, sp.eye(3)]), r"objective 2 must have shape \(2, 2\)"),
        (lambda: spls.QAP(PAIR, spls.Term(PAIR, spls.Points([0, 1, 2]))), "must have shape"),
        (lambda: spls.QAP(PAIR, {"A": [SPARSE, SPARSE]}), "make each a Term"),
        (lambda: spls.QAP(PAIR, SPARSE * 1j), "must hold real numbers"),
        (lambda: spls.QAP(SPARSE * np.inf, PAIR), "distances holds NaN or infinity"),
        (lambda: spls.QAP(PAIR, repeated([2**62] * 2, np.int64)), "overflow"),
        (lambda: spls.QAP(PAIR, repeated([1e308] * 2, float)), "infinity"),
        (lambda: spls.QAP(spls.Points([-(2**62), 2**62], "rectilinear"), SPARSE), "overflow"),
        (lambda: spls.QAP(PAIR, PAIR, linear=SPARSE), "linear must be dense"),
        (lambda: spls.QAP(PAIR, PAIR, allowed=SPARSE.todok()), "allowed must be dense"),
        (lambda: spls.QAP(PAIR, PAIR, allowed={0: np.array([-1])}), "must be at least 0"),
        (lambda: spls.QAP(spls.Hierarchy([2], [1]), sp.eye(3)), "3 facilities"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(ValueError, match=message):
        call()


def test_nothing_imports_scipy(tmp_path):
    (tmp_path / "pair.graph").write_text("2 1\n2\n1\n")
    script = """
import pickle, sys, spls_rs as spls
problem = spls.read_instance("pair.graph", distances=spls.Hierarchy([2], [3]))
assert spls.solve(pickle.loads(pickle.dumps(problem))).objectives.tolist() == [[6]]
assert spls.quadratic_assignment([[2]], [[3]], options={"tol": 1}).fun == 6
assert "scipy" not in sys.modules
"""
    done = subprocess.run([sys.executable, "-c", script], cwd=tmp_path, capture_output=True)
    assert done.returncode == 0, done.stderr.decode()
