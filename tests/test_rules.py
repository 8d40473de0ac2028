"""Terms, rules and relocation: against brute force, by name, and beside the older features."""

import pickle

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import brute_force
import spls_rs as spls
from spls_rs import lab, testing

UNITS, ROOMS = ["Saw", "Drill", "Lathe", "Paint"], ["A", "B", "C", "D", "E"]
LINE = np.abs(np.arange(5) - np.arange(5)[:, None])
FLOWS = np.arange(16).reshape(4, 4)
every_mix = st.tuples(*[st.booleans()] * 3).flatmap(
    lambda flags: testing.problems(max_size=5, full_model=flags[0], terms=flags[1], rules=flags[2])
)


def shop(flows=FLOWS, **options):
    return spls.QAP(LINE, flows, facility_names=UNITS, location_names=ROOMS, **options)


@settings(max_examples=150)
@given(every_mix, st.data())
def test_every_mix_of_features_agrees_with_brute_force(problem, data):
    problem = pickle.loads(pickle.dumps(problem)) if data.draw(st.booleans()) else problem
    result = spls.solve(problem, threads=1, time_limit=600)
    assert result.stop_reason == "optimal"
    assert result.objectives.tolist() == brute_force.front(problem)
    testing.assert_valid_front(problem, spls.gpls(problem, max_restarts=15, seed=1))
    layout = data.draw(st.permutations(range(problem.n_locations)))[: problem.size]
    assert problem.evaluate(layout).tolist() == brute_force.costs(problem, layout)
    assert len(problem.violations(layout)) == brute_force.broken(problem, layout)
    testing.assert_correct_delta(problem, layout)


def test_terms_are_kept_as_stated():
    crane, fees = LINE**2, [5, 0, 0, 7]
    handling = [FLOWS, spls.Term(FLOWS.T, crane), spls.Term(FLOWS), spls.Relocation(fees, 0.5)]
    problem = shop({"Handling": handling, "Moves": spls.Relocation()}, current=list("ABCD"))
    p = [4, 1, 2, 3]
    by_hand = (2 * FLOWS * LINE[np.ix_(p, p)] + FLOWS.T * crane[np.ix_(p, p)]).sum() + 5 + 0.5 * 4
    for each in (problem, pickle.loads(pickle.dumps(problem))):
        assert each.evaluate(p).tolist() == [by_hand, 1]
        assert (each.flows == [2 * FLOWS, 0 * FLOWS]).all() and each.linear is None
    crane[:] = 0
    assert problem.terms[0][1].distances.any() and not problem.terms[0][1].distances.flags.writeable
    assert shop([spls.Term(FLOWS), spls.Relocation()], current=range(4)).n_objectives == 2


def test_labelled_tables_are_lined_up():
    rng = np.random.default_rng(1)
    crane, pairs = rng.integers(0, 9, (5, 5)), rng.random((5, 5)) < 0.7
    allowed, fees = rng.random((4, 5)) < 0.8, np.array([1, 2, 3, 4])

    def build(table, vector):
        terms = [spls.Term(FLOWS, table(crane, ROOMS)), spls.Relocation(vector(fees))]
        rules = [spls.Linked("Saw", "Paint", table(pairs, ROOMS))]
        current = vector(list("EABC"))
        return shop([terms], allowed=table(allowed, UNITS), rules=rules, current=current)

    plain = build(lambda values, _: values, lambda values: values)
    shuffled = build(
        lambda values, rows: pd.DataFrame(values, rows, ROOMS).iloc[::-1, [1, 2, 0, 4, 3]],
        lambda values: pd.Series(values, UNITS)[::-1],
    )
    for layout in brute_force.layouts(shop()):
        assert shuffled.evaluate(layout) == plain.evaluate(layout)
        assert shuffled.violations(layout) == plain.violations(layout)


def test_a_facilitys_locations_may_be_marks():
    marks = pd.Series([True, False, False, True, False], ROOMS)
    for places in (marks[::-1], marks.to_dict(), marks.tolist(), pd.Series(["D", "A"]), {0, 3}):
        assert shop(allowed={"Saw": places}).allowed[0].tolist() == marks.tolist()


def test_violations_are_sentences_in_the_users_names():
    rules = [spls.Near("Saw", "Paint", 1.5), spls.Apart(1, 2, 2), spls.Linked(0, 1, LINE > 1)]
    problem = shop(fixed={"Lathe": "E"}, allowed={"Saw": ["B", "C"], "Drill": "B"}, rules=rules)
    assert problem.violations(dict(zip(UNITS, ROOMS, strict=False))) == [
        "Lathe is pinned to E, but is at C.",
        "Saw is not allowed at A, only at B and C.",
        "Saw and Paint must be at most 1.5 apart, but are 3 apart, at A and D.",
        "Drill and Lathe must be at least 2 apart, but are 1 apart, at B and C.",
        "Saw and Drill are linked, and may not be at A and B.",
    ]
    assert problem.evaluate(range(4)).dtype == np.int64


def test_the_front_runs_from_moving_nothing():
    base = spls.generate_uniform(12, objectives=1, seed=1)
    problem = spls.QAP(base.distances, [base.flows[0], spls.Relocation()], current=range(12))
    swaps = [(i, j) for i in range(12) for j in range(i)]
    best_swap = min(base.delta(range(12), i, j)[0] for i, j in swaps)
    for search in (spls.solve, spls.gpls, spls.mpls, spls.pls):
        assert search(problem, max_swaps=1, seed=1).objectives[:, 1].min() == 0
    front = spls.solve(problem, max_swaps=300_000, seed=1).objectives
    assert front[-2:].tolist() == [[front[-1, 0] + best_swap, 2], [base.evaluate(range(12))[0], 0]]


def test_an_unlawful_today_is_mended_in_the_fewest_moves():
    rules = [spls.Apart("Saw", "Drill", 3)]
    problem = shop([FLOWS, spls.Relocation()], current=list("ABCD"), rules=rules)
    assert spls.solve(problem).objectives[:, 1].min() == 1
    assert spls.QAP(LINE, FLOWS, current=[1, 0, 2, 3], fixed={0: 0}).current.tolist() == [
        1,
        0,
        2,
        3,
    ]
    assert shop(current=spls.solve(problem).pick()).current is not None


def test_a_linear_end_is_exact():
    from scipy.optimize import linear_sum_assignment

    base, rent = spls.generate_uniform(150, seed=1), np.random.default_rng(1).random((150, 150))
    problem = spls.QAP(base.distances, [base.flows[0], 0 * rent], linear=[0 * rent, rent])
    least = spls.solve(problem, max_swaps=10_000, seed=1).objectives[:, 1].min()
    assert least == pytest.approx(rent[linear_sum_assignment(rent)].sum(), rel=1e-12)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"rules": [spls.Near("Saw", "Sew", 1)]}, r"rules\[0\], facility 'Sew' is not one of"),
        ({"rules": [spls.Near(0, 1, 1), spls.Apart(0, "Saw", 1)]}, r"\[1\] pairs Saw with itself"),
        ({"rules": [spls.Near(0, 1, np.nan)]}, r"rules\[0\]'s distance must be a number"),
        ({"rules": [spls.Linked(0, 1, FLOWS > 0)]}, r"matrix must be bools of shape \(5, 5\)"),
        ({"rules": [(0, 1, 2)]}, "must be a Near, Apart or Linked"),
        ({"rules": spls.Near(0, 1, 2)}, "rules must be a list"),
        ({"allowed": {"Saw": ["F"]}}, "allowed: location 'F' is not one of"),
        ({"allowed": {"Saw": [1, 0, 0, 1, 0]}}, "could be marks or locations"),
        ({"allowed": np.ones((5, 4), bool)}, r"allowed must be bools of shape \(4, 5\)"),
        ({"allowed": LINE[:4]}, "allowed must hold only True and False"),
        (
            {"allowed": {"Saw": "A"}, "fixed": {"Saw": "B"}},
            "pins Saw to B, where it is not allowed",
        ),
        ({"current": list("AABC")}, "current puts both Saw and Drill at A"),
        ({"current": {"Saw": "A"}}, "current has no location for Drill, or for 2 more"),
        ({"current": [0, 1]}, "current must have one location per facility"),
        ({"flows": spls.Relocation()}, "current is needed for a relocation term"),
        ({"flows": [FLOWS, spls.Relocation()]}, "current is needed for a relocation term"),
        ({"flows": {"Crane": spls.Term(FLOWS, FLOWS)}}, r"distances of Crane must have shape \(5"),
        ({"flows": [spls.Relocation([1, 2])], "current": range(4)}, "one per facility"),
    ],
)
def test_a_bad_argument_gets_one_message(options, message):
    with pytest.raises(ValueError, match=message):
        shop(**options)


def test_impossible_rules_are_explained():
    with pytest.raises(spls.InfeasibleError, match="Paint is allowed at no location"):
        shop(allowed={"Paint": []})
    with pytest.raises(spls.InfeasibleError) as caught:
        shop(allowed={"Saw": ["A", "B"], "Lathe": ["A", "B"]}, fixed={"Paint": "B"})
    assert str(caught.value).endswith(
        "Saw, Lathe and Paint have only 2 locations between them: A and B (Paint is pinned)"
    )
    problem = shop(rules=[spls.Near("Saw", other, 1) for other in UNITS[1:]])
    for search in (spls.solve, spls.gpls, spls.pls):
        with pytest.raises(spls.InfeasibleError, match=r"Saw and \w+ must be at most 1") as caught:
            search(problem, max_swaps=5000, seed=1)
        error = pickle.loads(pickle.dumps(caught.value))
        assert len(problem.violations(error.closest)) == 1
        assert error.proven == (search is spls.solve)


def test_checkpoints_and_studies_tell_problems_apart(tmp_path):
    def with_rule(most):
        return shop([FLOWS, FLOWS.T**2], rules=[spls.Near(0, 1, most)])

    spls.solve(with_rule(1), checkpoint=tmp_path / "state")
    with pytest.raises(ValueError, match="another problem"):
        spls.solve(with_rule(2), checkpoint=tmp_path / "state")
    study = {"runs": 2, "max_swaps": 100, "seed": 1, "jobs": 1, "progress": False}
    lab.compare(with_rule(1), ["fMPLS", "fGPLS"], output=tmp_path / "study", **study)
    with pytest.raises(ValueError, match="instances"):
        lab.compare(with_rule(2), ["fMPLS", "fGPLS"], output=tmp_path / "study", **study)


def test_what_cannot_hold_rules_says_so(tmp_path):
    square = {"distances": LINE, "flows": [LINE, LINE**2]}
    with pytest.raises(ValueError, match="has rules"):
        spls.write_instance(spls.QAP(**square, allowed={0: 1}), tmp_path / "out.dat")
    with pytest.raises(ValueError, match="has further terms"):
        spls.write_instance(spls.QAP(LINE, spls.Term(LINE, LINE**2)), tmp_path / "out.dat")
    with pytest.raises(ValueError, match="has rules"):
        lab.random_walk(spls.QAP(**square, allowed={0: 1}))
