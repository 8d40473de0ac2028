"""Dynamics and random walks, against direct computation."""

import math
from itertools import permutations, product

import numpy as np
import pytest

import spls_rs as spls
from spls_rs import _engine, lab

PROBLEM = spls.generate_uniform(6, correlation=-0.5, seed=3)
EVERY_LAYOUT = np.array(list(permutations(range(6))))
QUIET = {"seed": 1, "progress": False}


def test_dynamics_are_the_mean_distances_between_consecutive_outputs():
    problem = spls.generate_uniform(12, seed=1)
    study = lab.dynamics(problem, "fGPLS", runs=1, restarts=14, **QUIET)
    seed = study._study.seed_for("instance 1", "fGPLS", 1)
    gpls = _engine.Algorithm.gpls("first", max_restarts=14, keep_local=14)
    outcome = _engine.search(problem._engine, gpls, _engine.Run(seed=seed), None)
    fronts, layouts = zip(*outcome.local_fronts, strict=True)
    scaled = spls.normalise(list(fronts))
    assert study.steps["restart"].tolist() == list(range(2, 15))
    for k, step in study.steps.iterrows():
        exchanges = [spls.distance(*pair) for pair in product(*layouts[k : k + 2])]
        lengths = [math.dist(*pair) for pair in product(*scaled[k : k + 2])]
        assert step["solution_distance"] == pytest.approx(np.mean(exchanges))
        assert step["objective_distance"] == pytest.approx(np.mean(lengths))
        assert step["hypervolume"] == pytest.approx(spls.hypervolume(scaled[k + 1], [2.1, 2.1]))
    ranks = study.steps[["solution_distance", "hypervolume"]].rank()
    assert study.summary["solution_vs_hypervolume"][0] == pytest.approx(ranks.corr().iloc[0, 1])


@pytest.fixture(scope="module")
def walk():
    return lab.random_walk(PROBLEM, front=EVERY_LAYOUT, children=8, **QUIET)


def test_cycle_operators_land_at_their_distance_and_controls_can_fall_short(walk):
    children, (distance,) = walk.children, walk.parents["distance"]
    front = spls.solve(PROBLEM).permutations
    assert distance == max(spls.distance(a, b) for a, b in product(front, front))
    assert len(children) == 4 * distance * 8 * 2
    shortfall = (children["exchanges"] - children["distance"]).groupby(children["operator"])
    assert shortfall.min().eq(0).all()
    assert shortfall.max().gt(0).to_dict() == {
        "mutation": False,
        "path": False,
        "random_mutation": True,
        "random_path": True,
    }
    assert walk.summary["children"].sum() == len(children)


def test_a_whole_path_ends_at_the_other_parent(walk):
    ((_, size, hypervolume, distance),) = walk.parents.to_numpy()
    ends = walk.children.query(f"operator == 'path' and exchanges == {distance}")
    assert ends["incomparable"].eq(size - 1).all()
    assert ends.filter(like="holds_parent").all(axis=None)
    # Deactivation brings along the whole optimal front, so one exploration ends the search.
    deactivated = ends[ends["deactivation"]]
    assert deactivated["explorations"].eq(1).all()
    assert deactivated["archive_size"].eq(size).all()
    assert np.allclose(deactivated["hypervolume"], hypervolume)
    assert ends[~ends["deactivation"]]["explorations"].gt(1).all()
    assert walk.children["hypervolume"].le(hypervolume + 1e-12).all()


def test_plots_draw_the_tables_numbers(walk):
    means = walk.summary.query("operator == 'path' and deactivation")
    line = walk.plot("explorations").axes[1].lines[1]
    assert np.array_equal(line.get_xydata(), means[["distance", "explorations"]])
    with pytest.raises(ValueError, match="measure must be one of"):
        walk.plot("speed")


def test_a_walk_on_maximised_objectives_mirrors_the_minimised_one(walk):
    mirrored = spls.QAP(PROBLEM.distances, -PROBLEM.flows, maximise=True)
    other = lab.random_walk(mirrored, front=EVERY_LAYOUT, children=8, **QUIET)
    columns = ["distance", "incomparable"]
    assert other.children[columns].equals(walk.children[columns])
    assert other.parents[["front_size", "distance"]].equals(
        walk.parents[["front_size", "distance"]]
    )
    assert other.children["hypervolume"].le(other.parents["hypervolume"][0] + 1e-12).all()


def test_three_objectives_and_a_found_front_do_not_depend_on_the_jobs():
    problem = spls.generate_uniform(7, objectives=3, seed=1)
    one, three = (lab.random_walk(problem, children=2, step=2, jobs=n, **QUIET) for n in (1, 3))
    assert one.children.equals(three.children)
    assert sorted(set(one.children["exchanges"])) == [*range(1, one.parents["distance"][0] + 1, 2)]


def test_what_cannot_be_studied_is_refused():
    distances, flows = PROBLEM.distances, PROBLEM.flows
    for problem, options, message in [
        (spls.QAP(distances, flows[0]), {}, "two or more objectives"),
        (spls.QAP(distances, flows, fixed={0: 1}), {}, "pinned"),
        (spls.QAP(distances, flows[:, :4, :4]), {}, "as many facilities as locations"),
        (spls.QAP(distances, [flows[0]] * 2), {}, "only one member"),
        (PROBLEM, {"front": EVERY_LAYOUT[:1]}, "only one member"),
        (PROBLEM, {"front": [[0, 1], [1, 0]]}, "permutations of size 6"),
    ]:
        with pytest.raises(ValueError, match=message):
            lab.random_walk(problem, **options, **QUIET)
    with pytest.raises(ValueError, match="kinds of MPLS or GPLS"):
        lab.dynamics(PROBLEM, "solve")
