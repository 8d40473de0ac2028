"""Bad input gets one error that names the argument, and each limit holds."""

import numpy as np
import pytest

import spls_rs as spls
from memory_cap import capped

PROBLEM = spls.generate_uniform(4, seed=1)
D, F = PROBLEM.distances, PROBLEM.flows


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: spls.QAP(D * np.nan, F), "distances holds NaN"),
        (lambda: spls.QAP(D, F + np.inf), "flows holds NaN or infinity"),
        (lambda: spls.QAP([[0, 1], [1]], F), "distances is ragged"),
        (lambda: spls.QAP(D[:3], F), "distances must be a square"),
        (lambda: spls.QAP(D.astype(str), F), "distances must hold real numbers"),
        (lambda: spls.QAP(D, F, linear=D), "linear must have shape"),
        (lambda: spls.QAP(D, F, fixed={0: 1, 2: 1}), "two facilities to location 1"),
        (lambda: spls.QAP(D, F, fixed={4: 1}), "fixed: facility"),
        (lambda: spls.QAP(D, F, maximise=[True]), "maximise"),
        (lambda: spls.QAP(D, F, facility_names="abcd"), "facility_names"),
        (lambda: spls.QAP(D, [D] * 17), "16"),
        (lambda: spls.QAP(np.zeros((2049, 2049), np.int8), F), "2,?048"),
        (lambda: spls.generate_uniform(2049), "n must be at most 2048"),
        (lambda: spls.generate_uniform(5, correlation=2), "correlation"),
        (lambda: spls.generate_structured(5, overlap=-1), "overlap"),
        (lambda: PROBLEM.evaluate([0, 1, 1, 2]), "permutation"),
        (lambda: PROBLEM.evaluate([0, 1, 2]), "3"),
        (lambda: PROBLEM.evaluate([0, 1, 2, -1]), "permutation"),
        (lambda: PROBLEM.delta(range(4), 0, 4), "j must be at most 3"),
        (lambda: spls.solve(PROBLEM, time_limit=-1), "time_limit"),
        (lambda: spls.solve(PROBLEM, max_swaps=0.5), "max_swaps"),
        (lambda: spls.solve(PROBLEM, seed=-1), "seed"),
        (lambda: spls.solve(PROBLEM, threads=0), "threads"),
        (lambda: spls.solve(PROBLEM, max_front=1), "max_front"),
        (lambda: spls.solve(PROBLEM, initial=[[0, 1, 2, 2]]), "initial"),
        (lambda: spls.solve(PROBLEM, callback=3), "callback"),
        (lambda: spls.mpls(PROBLEM, improvement="worst"), "improvement"),
        (lambda: spls.gpls(PROBLEM, alpha=1.5), "alpha"),
        (lambda: spls.gpls(PROBLEM, q_range=(4, 3)), "q_range"),
        (lambda: spls.improve(PROBLEM, range(4), order=[(0, 1)]), "order"),
        (lambda: spls.mutate(range(4), 4), "exchanges"),
        (lambda: spls.path_mutate(range(4), range(4), 1), "exchanges"),
        (lambda: spls.distance(range(4), range(3)), "3"),
        (lambda: spls.hypervolume([[1, np.nan]], [2, 2]), "points holds NaN"),
        (lambda: spls.hypervolume([[1, 1], [1]], [2, 2]), "points is ragged"),
        (lambda: spls.hypervolume([[1, 1]], [2, 2, 2]), "ref must have"),
        (lambda: spls.hypervolume([[1, 1]], [2, np.inf]), "ref holds"),
        (lambda: spls.normalise([[1, np.inf]]), "fronts holds"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(ValueError, match=message):
        call()


@pytest.mark.parametrize(
    ("size", "objectives"), [(200, 16), pytest.param(2048, 16, marks=pytest.mark.slow)]
)
def test_the_largest_problems_run_within_a_memory_cap(size, objectives, tmp_path):
    script = f"""
problem = spls.generate_uniform({size}, objectives={objectives}, seed=1)
for search in (spls.solve, spls.gpls):
    result = search(problem, max_swaps={size}**2 // 4, seed=1, time_limit=2)
    assert (problem.evaluate(result.permutations[:3]) == result.objectives[:3]).all()
"""
    done = capped(script, tmp_path)
    assert done.returncode == 0, done.stderr


@pytest.mark.parametrize(
    ("header", "message"),
    [
        ("facilities = 2048 objectives = 16", "ends"),
        ("facilities = 2049 objectives = 2", "2048"),
        ("facilities = 3 objectives = 17", "16"),
        ("99999999999999", "2048"),
    ],
)
def test_a_header_alone_allocates_nothing(header, message, tmp_path):
    (tmp_path / "big.dat").write_text(f"{header}\n1 2 3\n")
    last_line = capped("spls.read_instance('big.dat')", tmp_path, 2**28).stderr.splitlines()[-1]
    assert last_line.startswith("ValueError: big.dat") and message in last_line.replace(",", "")


@pytest.mark.parametrize(
    "call",
    [
        "spls.read_instance('huge')",
        "spls.read_instance(distances='huge', flows='huge')",
        "spls.load_result('huge')",
        "spls.solve(spls.generate_uniform(20), checkpoint='huge')",
    ],
)
def test_a_file_past_the_limit_is_refused_unread(call, tmp_path):
    with open(tmp_path / "huge", "wb") as sparse:
        sparse.truncate(2**30 + 1)
    done = capped(call, tmp_path, 2**29)
    assert "huge" in done.stderr.splitlines()[-1] and "1 GiB" in done.stderr.splitlines()[-1]
