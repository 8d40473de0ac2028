"""Past 2,048 locations, where nothing may be dense, everything works or says why not."""

import pickle

import numpy as np
import pytest
import scipy.sparse as sp
from hypothesis import given, settings
from hypothesis import strategies as st

import spls_rs as spls
from memory_cap import capped
from spls_rs import lab, testing
from spls_rs.lab._shared.fingerprint import fingerprint

SIZE = 2100
GRID = np.indices((70, 30)).reshape(2, -1).T
UNITS, ROOMS = [f"u{i}" for i in range(SIZE)], [str(i + 1) for i in range(SIZE)]
BUDGET = {"max_swaps": 100_000, "seed": 1, "threads": 1}


def chain(seed):
    order = np.random.default_rng(seed).permutation(SIZE)
    return sp.coo_array((np.arange(1, SIZE) % 5 + 1, (order[:-1], order[1:])), (SIZE, SIZE))


def stated(**changes):
    arguments = {
        "distances": spls.Points(GRID, "rectilinear"),
        "flows": {
            "Wire": chain(1),
            "Both": [spls.Term(chain(2), spls.Hierarchy([30, 70], [1, 9])), spls.Relocation(3)],
        },
        "current": dict(zip(UNITS, ROOMS, strict=True)),
        "fixed": {"u0": "1"},
        "allowed": {"u1": ["2", "9"]},
        "rules": [spls.Near("u2", "u3", 2)],
        "facility_names": UNITS,
        "location_names": ROOMS,
    }
    return spls.QAP(**arguments | changes)


@pytest.fixture(scope="module")
def problem():
    return stated()


@pytest.fixture(scope="module")
def result(problem):
    return spls.solve(problem, **BUDGET)


def test_the_front_is_true_lawful_and_better_than_today(problem, result):
    testing.assert_valid_front(problem, result)
    p, wire, both = result.permutations[0], chain(1), chain(2)
    assert result.objectives[0].tolist() == [
        wire.data @ np.abs(GRID[p[wire.row]] - GRID[p[wire.col]]).sum(axis=1),
        both.data @ np.where(p[both.row] // 30 == p[both.col] // 30, 1, 9)
        + 3 * (p != np.arange(SIZE)).sum(),
    ]
    assert result.objectives[0, 0] < problem.evaluate(problem.current)[0]


def test_violations_are_named(problem):
    assert problem.violations(np.roll(np.arange(SIZE), -27)) == [
        "u0 is pinned to 1, but is at 28.",
        "u1 is not allowed at 29, only at 2 and 9.",
        "u2 and u3 must be at most 2 apart, but are 30 apart, at 30 and 31.",
    ]
    with pytest.raises(spls.InfeasibleError, match=r"u29 and 70 more have only 99 locations"):
        stated(fixed=None, allowed=dict.fromkeys(UNITS[:100], ROOMS[:99]))


@pytest.mark.filterwarnings("error")
def test_a_copy_is_the_same_problem_and_a_change_is_not(problem):
    pickled = pickle.dumps(problem)
    assert len(pickled) < 300 * SIZE
    copies = pickle.loads(pickled), stated(distances=problem.site, flows=problem.terms)
    assert {fingerprint(copy) for copy in copies} == {fingerprint(problem)}
    others = [
        stated(distances=spls.Points(GRID[::-1], "rectilinear")),
        stated(flows=[chain(3), problem.terms[1]]),
        stated(allowed={"u1": ["2", "8"]}),
    ]
    assert len({fingerprint(each) for each in (problem, *others)}) == 4


def test_a_checkpoint_resumes(problem, result, tmp_path):
    path = tmp_path / "state"
    first = spls.solve(problem, checkpoint=path, **BUDGET)
    assert first.objectives.tolist() == result.objectives.tolist()
    more = spls.solve(problem, checkpoint=path, **BUDGET | {"max_swaps": 2 * first.swaps})
    assert more.swaps > first.swaps and more.objectives[0, 0] <= first.objectives[0, 0]
    with pytest.raises(ValueError, match="problem"):
        spls.solve(stated(flows=[chain(3), problem.terms[1]]), checkpoint=path, **BUDGET)


def test_results_are_saved_and_shown(problem, tmp_path):
    result = spls.solve(problem, max_front=4, **BUDGET)
    for name in ("front.json", "front.csv", "front.html"):
        result.save(tmp_path / name)
    loaded = spls.load_result(tmp_path / "front.json")
    assert loaded.pick().assignment == result.pick().assignment
    assert (tmp_path / "front.csv").read_text().splitlines()[0].split(",")[3:] == UNITS
    assert "too many locations for a floor plan" in (tmp_path / "front.html").read_text("utf-8")


def test_what_needs_a_dense_problem_is_refused(problem, result, tmp_path):
    plain = spls.QAP(problem.site, chain(1))
    for call, message in [
        (lambda: problem.distances, "use its site"),
        (lambda: problem.flows, "use its terms"),
        (lambda: problem.allowed, "violations"),
        (lambda: result.plot("plan"), "can show 2,048"),
        (lambda: spls.gpls(problem), "use solve"),
        (lambda: spls.write_instance(plain, tmp_path / "plain.dat"), "2048"),
        (lambda: lab.compare(problem, "solve"), "a budget in swaps or seconds"),
    ]:
        with pytest.raises(ValueError, match=message):
            call()


def test_a_few_facilities_keep_dense_flows_on_a_large_site():
    problem = spls.QAP(spls.Points(GRID, "rectilinear"), [[0, 3], [0, 0]])
    assert pickle.loads(pickle.dumps(problem)).flows.tolist() == [[[0, 3], [0, 0]]]
    assert problem.evaluate([0, SIZE - 1]).tolist() == [3 * (69 + 29)]


def test_the_lab_compares_settings_of_solve(problem):
    names = ["solve(max_front=3)", "solve(max_front=5)"]
    study = lab.compare(problem, names, runs=1, max_swaps=20_000, seed=1, jobs=1, progress=False)
    assert study.failures.empty and study.summary["algorithm"].tolist() == names


@settings(max_examples=3)
@given(st.data())
def test_hypothesis_draws_long_permutations(data):
    assert sorted(data.draw(testing.permutations(50_000)).tolist()) == list(range(50_000))


@pytest.mark.slow
def test_the_largest_problem_fits_in_little_memory_and_a_larger_is_refused_at_once(tmp_path):
    script = """
import pickle, numpy as np, pytest, scipy.sparse as sp
n = 50_000
names = [f"n{i}" for i in range(n)]
problem = spls.QAP(
    spls.Hierarchy([50, 1000], [1, 10]),
    sp.eye(n, k=1, dtype=int),
    facility_names=names,
    location_names=names,
    current=dict(zip(names, names)),
    fixed=dict(zip(names[:100], names)),
    allowed={"n100": ["n100", "n200"]},
)
result = spls.solve(pickle.loads(pickle.dumps(problem)), max_swaps=10_000, seed=1, threads=1)
assert result.objectives.tolist() == [[49 * 1000 + 999 * 10]]
with pytest.raises(ValueError, match="more than a worksheet holds"):
    result.save("front.xlsx")
for call, limit in [
    (lambda: spls.QAP(problem.site, sp.coo_array((10**9, 10**9))), "50,000"),
    (lambda: spls.Points(np.broadcast_to(1, (10**9, 2))), "50,000"),
    (lambda: spls.Hierarchy([n + 1], [1]), "50,000"),
    (lambda: spls.QAP(np.broadcast_to(1, (n, n)), [[0]]), "2,048"),
    (lambda: spls.QAP(problem.site, [np.broadcast_to(1, (n, n))]), "2,048"),
]:
    with pytest.raises(ValueError, match=f"limit of {limit}"):
        call()
"""
    done = capped(script, tmp_path, 2**30)
    assert done.returncode == 0, done.stderr
