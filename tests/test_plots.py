import io
import itertools

import matplotlib
import numpy as np
import pytest
from matplotlib import pyplot

from made_results import AWKWARD_NAMES, awkward_result, curved_result, made_result, named_result
from spls_rs._views.plots.style import literal
from spls_rs._views.rooms import plan_of


@pytest.fixture(autouse=True)
def close_figures():
    yield
    pyplot.close("all")


def as_svg(figure):
    content = io.StringIO()
    with matplotlib.rc_context({"svg.fonttype": "none"}):
        figure.savefig(content, format="svg")
    return content.getvalue()


def test_two_objectives_give_every_point_and_mark_the_layout():
    result = named_result(maximise=(False, True))
    (axes,) = result.plot(layout=result.pick(index=1)).axes
    front, mark, knee = (line.get_xydata().tolist() for line in axes.lines)
    assert (front, mark) == (result.objectives.tolist(), [[12, 5000]])
    assert knee == [result.pick().objectives.tolist()]
    assert axes.get_xlabel() == "walking\n(lower is better)"
    assert axes.get_ylabel() == "goods\n(higher is better)"
    assert "5,000" in [label.get_text() for label in axes.get_yticklabels()]


@pytest.mark.parametrize(("width", "panels"), [(3, 3), (4, 6), (5, 1), (16, 1)])
def test_more_objectives_give_pairs_and_then_parallel_coordinates(width, panels):
    assert len(curved_result(20, width).plot().axes) == panels


def test_parallel_coordinates_put_the_best_at_the_bottom():
    result = made_result([[1, 10], [2, 30]], maximise=(False, True))
    lines = result.plot("parallel").axes[0].collections[0].get_segments()
    assert [line[:, 1].tolist() for line in lines] == [[0, 1], [1, 0]]


def test_progress_shows_the_history():
    volume, size = (axes.lines[0].get_xydata() for axes in named_result().plot("progress").axes)
    assert (volume.tolist(), size[:, 1].tolist()) == ([[0.125, 10], [0.25, 12.5]], [1, 3])


@pytest.mark.parametrize(("sign", "maximise"), [(1, False), (-1, True)])
def test_one_objective_shows_the_best_cost_over_time(sign, maximise):
    reference = np.array([100.0 * sign])
    result = made_result([[87.5 * sign]], history_reference=reference, maximise=(maximise,))
    assert (result.plot().axes[0].lines[0].get_ydata() * sign).tolist() == [90, 87.5, 87.5]


def test_the_plan_puts_each_facility_in_its_room():
    (axes,) = named_result().plot("plan").axes
    texts = [text.get_text() for text in axes.texts]
    found = dict(zip(texts[::2], texts[1::2], strict=True))
    assert found == {"A": "Küche", "B": "Stores", "C": "empty", "D": "Ward"}
    (ax, ay), (dx, dy) = (axes.texts[texts.index(name)].get_position() for name in "AD")
    assert ax < dx and ay < dy


def test_long_names_stay_inside_their_rooms_and_apart():
    figure = awkward_result().plot("plan")
    figure.draw_without_rendering()
    (axes,) = figure.axes
    extents = [text.get_window_extent() for text in axes.texts]
    for number, extent in enumerate(extents):
        room = axes.patches[number // 2].get_window_extent()
        assert all(room.contains(*corner) for corner in extent.corners())
    assert not any(a.overlaps(b) for a, b in itertools.combinations(extents, 2))


@pytest.mark.parametrize(
    "coordinates",
    [
        np.random.default_rng(1).random((40, 2)),
        [[0, 0], [0, 0], [1, 0]],
        [[0, y] for y in range(5)],
        [[1e308, 0], [-1e308, 0]],
        [[0, 0]],
        [[x + far, y + far] for far in (0, 1000) for x in range(3) for y in range(3)],
    ],
)
def test_rooms_hold_every_location_and_never_overlap(coordinates):
    plan = plan_of(np.array(coordinates, dtype=float))
    ((_, locations, boxes),) = plan.floors
    assert locations == list(range(len(coordinates)))
    lows, highs = boxes[:, :2], boxes[:, :2] + boxes[:, 2:]
    assert (lows >= 0).all() and (lows < highs).all() and (highs < (plan.width, plan.height)).all()
    overlaps = ((lows[:, None] + 1e-9 < highs) & (highs[:, None] > lows + 1e-9)).all(axis=2)
    assert overlaps.sum() == len(boxes)
    assert boxes[:, 2:].prod(axis=1).sum() > 0.1 * plan.width * plan.height


@pytest.mark.parametrize("kind", ["front", "parallel", "plan"])
def test_names_are_not_read_as_maths(kind):
    assert r"$\nonsense{$" in as_svg(awkward_result().plot(kind))


def test_literal_names_all_reach_a_legend():
    figure, axes = pyplot.subplots()
    for name in AWKWARD_NAMES:
        axes.plot([0], label=literal(name))
    assert len(axes.legend().texts) == len(AWKWARD_NAMES)
    assert AWKWARD_NAMES[2] in as_svg(figure)


@pytest.mark.parametrize("width", [2, 6])
def test_a_huge_front_makes_a_small_file(width):
    picture = as_svg(curved_result(100_000, width).plot())
    assert "100,000 layouts" in picture and len(picture) < 1_500_000


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"kind": "pie"}, "kind must be one of front, pairs"),
        ({"kind": "plan"}, "needs the locations' coordinates"),
        ({"kind": "parallel"}, "two or more objectives"),
        ({"layout": named_result().pick()}, "layout must be one that this result"),
        ({"layout": 0}, "layout must be one that this result"),
    ],
)
def test_a_bad_request_opens_no_figure(options, message):
    with pytest.raises(ValueError, match=message):
        made_result([[1]]).plot(**options)
    assert not pyplot.get_fignums()
