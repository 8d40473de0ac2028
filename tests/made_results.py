"""Results with chosen contents, for tests that must not depend on what a search finds."""

import itertools

import numpy as np

import spls_rs as spls
from spls_rs._results.data import HISTORY

AWKWARD_NAMES = (
    "</script><script>document.title='run'</script>",
    "<b>bold</b> &amp; {{plotly}} %{x}",
    r"$\nonsense{$ and $5",
    "[red]x[/nothing]",
    "=SUM(A1)",
    "_Küche",
)


def made_result(objectives, *, size=6, **fields):
    objectives = np.array(objectives)
    count, width = objectives.shape
    locations = fields.setdefault("n_locations", size)
    orders = np.random.default_rng(1).random((count, locations)).argsort(axis=1)
    defaults = {
        "permutations": orders[:, :size].astype(np.int64),
        "algorithm": "solve",
        "seed": 7,
        "stop_reason": "max_swaps",
        "swaps": 1000,
        "restarts": 3,
        "explorations": 40,
        "seconds": 0.25,
        "mean_local_size": 2.5,
        "thinned": False,
        "history": np.array([(0.125, 500, 1, 10.0), (0.25, 1000, count, 12.5)], HISTORY),
        "history_reference": objectives.max(axis=0),
        "maximise": (False,) * width,
    }
    return spls.Result(objectives=objectives, **defaults | fields)


def named_result(**fields):
    """Three layouts of three facilities in four rooms, with the knee in the middle."""
    defaults = {
        "permutations": np.array([[0, 1, 2], [3, 0, 1], [2, 3, 0]]),
        "n_locations": 4,
        "objective_names": ("walking", "goods"),
        "facility_names": ("Ward", "Küche", "Stores"),
        "location_names": ("A", "B", "C", "D"),
        "coordinates": np.array([[0, 0], [10, 0], [0, 7.5], [10, 7.5]]),
    }
    return made_result([[10, 9000], [12, 5000], [20, 4000]], size=3, **defaults | fields)


def awkward_result(**fields):
    return made_result(
        [[1, 9], [2, 3], [8, 1]],
        objective_names=AWKWARD_NAMES[1:3],
        facility_names=AWKWARD_NAMES,
        location_names=AWKWARD_NAMES[::-1],
        coordinates=np.array([[x, y] for x in (0.0, 2, 4) for y in (0, 1)]),
        **fields,
    )


def site_result(objectives=2):
    """Sixty departments with long names, on two floors of ten rooms by three."""
    first = "Paediatric Cardiothoracic Outpatient Interventional Neurological Ambulatory"
    second = "anaesthesiology rehabilitation radiology sterilisation physiotherapy"
    names = itertools.product(first.split(), second.split(), ("unit", "and day services"))
    rng, cells = np.random.default_rng(1), np.indices((2, 3, 10)).reshape(3, -1).T
    flows = rng.integers(0, 50, (objectives, 60, 60)) * (rng.random((objectives, 60, 60)) < 0.1)
    problem = spls.QAP(
        spls.Points(cells, "rectilinear"),
        flows,
        current=rng.permutation(60),
        objective_names=["Walking (m per day)", "Goods"][:objectives],
        facility_names=map(" ".join, names),
        coordinates=cells[:, :0:-1],
        floors=cells[:, 0],
    )
    return spls.solve(problem, max_swaps=100_000, seed=1)


def curved_result(count, width=2, **fields):
    """Points on a sphere around (1000, 1000, ...), which are mutually incomparable."""
    directions = np.abs(np.random.default_rng(2).normal(size=(count, width)))
    points = 1000 - 900 * directions / np.linalg.norm(directions, axis=1, keepdims=True)
    return made_result(points[points[:, 0].argsort()], **fields)


def assert_same(first, second):
    for name, value in vars(first).items():
        other = getattr(second, name)
        assert type(value) is type(other), name
        if isinstance(value, np.ndarray):
            assert (value.dtype, value.shape) == (other.dtype, other.shape), name
            assert value.tobytes() == other.tobytes(), name
        else:
            assert value == other, name
