"""A function that fails, changes or turns decimal never leaves a false checkpoint."""

from itertools import count
from pathlib import Path

import pytest

import spls_rs as spls
from spls_rs import testing


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def solve(size, evaluate, swaps=4000, checkpoint="state", **forms):
    problem = spls.PermutationProblem(size, evaluate, **forms)
    return spls.solve(problem, max_swaps=swaps, seed=1, checkpoint=checkpoint)


def failing(function, call, error):
    calls = count()

    def wrapped(*arguments):
        if next(calls) == call:
            raise error
        return function(*arguments)

    return wrapped


@pytest.mark.parametrize("error", [RuntimeError, KeyboardInterrupt])
@pytest.mark.parametrize(
    ("size", "form", "call"),
    [(6, "evaluate", call) for call in (3, 17, 25, 60, 400)]
    + [(12, "evaluate", 2500), (12, "batch", 9), (12, "delta", 2000)],
)
def test_a_run_resumed_after_a_failure_ends_as_a_sound_one_does(size, form, call, error):
    qap = spls.generate_uniform(size, seed=1)
    sound = {"evaluate": qap.evaluate, form: qap.delta if form == "delta" else qap.evaluate}
    with pytest.raises(error) as caught:
        solve(size, **sound | {form: failing(sound[form], call, error)})
    if isinstance(caught.value, spls.SearchInterrupted):
        testing.assert_valid_front(qap, caught.value.result)
    resumed, whole = solve(size, **sound), solve(size, **sound, checkpoint=None)
    assert resumed.objectives.tolist() == whole.objectives.tolist()
    assert resumed.stop_reason == whole.stop_reason == ("optimal" if size == 6 else "max_swaps")


def test_a_checkpoint_whose_costs_have_changed_is_refused_and_left_alone():
    qap = spls.generate_uniform(12, seed=1)
    best, before = solve(12, qap.evaluate).permutations[0], Path("state").read_bytes()
    with pytest.raises(ValueError, match="no longer gives"):
        solve(12, lambda p: qap.evaluate(p) + 10**6 * (p == best).all(), 5000)
    assert Path("state").read_bytes() == before


def test_a_proof_is_made_again_for_a_function_that_changed_off_the_front():
    qap = spls.generate_uniform(6, seed=1)
    assert solve(6, qap.evaluate).stop_reason == "optimal"
    again = solve(6, lambda p: (0, 0) if p.tolist() == [5, 0, 4, 1, 3, 2] else qap.evaluate(p))
    assert (again.objectives.tolist(), again.stop_reason) == ([[0, 0]], "optimal")


@pytest.mark.parametrize("odd_one", [[3, 2, 1, 0, 4], [4, 3, 2, 0, 1], [1, 0, 2, 3, 4]])
def test_costs_that_turn_decimal_keep_their_checkpoint(odd_one):
    for _ in range(2):
        result = solve(5, lambda p: 0.5 if p.tolist() == odd_one else 7 + p[0])
        assert (result.objectives.tolist(), result.stop_reason) == ([[0.5]], "optimal")
