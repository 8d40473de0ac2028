"""Hypothesis strategies and assertions, for testing code that is built on this package.

Examples shrink towards the identity permutation, few facilities, one objective and zeros.
"""

from __future__ import annotations

from collections.abc import Callable
from itertools import combinations
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ._common import arguments as check
from ._common.arguments import Costs, Indices
from ._common.extras import require
from ._engine import MAX_LOCATIONS
from ._problems.blocks import BlockLayout
from ._problems.custom import PermutationProblem
from ._problems.dispatch import Problem
from ._problems.qap import QAP
from ._problems.row import RowLayout
from ._problems.rules import Apart, Linked, Near, Rule
from ._problems.terms import Relocation, Term
from ._result import Result

require("testing", "hypothesis")

from hypothesis import strategies as st  # noqa: E402
from hypothesis.extra.numpy import arrays  # noqa: E402

__all__ = [
    "assert_correct_delta",
    "assert_valid_front",
    "block_layouts",
    "fronts",
    "permutations",
    "problems",
    "row_layouts",
]


def permutations(of: int | Problem) -> st.SearchStrategy[Indices]:
    """Permutations of a size, or layouts of a problem that keep its pins. They may break rules."""
    if isinstance(of, QAP):
        size, locations, pins = of.size, of.n_locations, of.fixed
    elif isinstance(of, RowLayout | BlockLayout):
        size, locations, pins = of._sizes.entries, of._sizes.entries, {}
    else:
        size = locations = check.whole(of.size if isinstance(of, PermutationProblem) else of, "of")
        pins = {}

    def layout(free: list[int]) -> Indices:
        rest = iter(free)
        return np.array([pins[f] if f in pins else next(rest) for f in range(size)], np.int64)

    def shuffled(seed: int) -> list[int]:
        return np.random.default_rng(seed).permutation(unpinned).tolist() if seed else unpinned

    unpinned = sorted(set(range(locations)) - set(pins.values()))
    # Hypothesis cannot draw tens of thousands of choices for one example, but it can draw a seed.
    if len(unpinned) > MAX_LOCATIONS:
        return st.integers(0, 2**32).map(shuffled).map(layout)
    return st.permutations(unpinned).map(layout)


@st.composite
def problems(
    draw: st.DrawFn,
    *,
    min_size: int = 1,
    max_size: int = 6,
    min_objectives: int = 1,
    max_objectives: int = 3,
    elements: st.SearchStrategy[float] | None = None,
    full_model: bool = False,
    terms: bool = False,
    rules: bool = False,
) -> QAP:
    """Quadratic assignment problems, asymmetric and with non-zero diagonals.

    Args:
        draw: Supplied by Hypothesis.
        min_size: The fewest facilities.
        max_size: The most facilities, and the most locations.
        min_objectives: The fewest objectives.
        max_objectives: The most objectives.
        elements: The matrices' entries: integers from -100 to 100 by default.
        full_model: Whether to draw pins, spare locations, linear costs and maximised
            objectives too.
        terms: Whether to draw today's layout, and objectives that are sums of terms, with
            distances of their own or relocation.
        rules: Whether to draw allowed locations and rules for pairs. Some layout keeps them all.
    """
    size = draw(st.integers(min_size, max_size))
    count = draw(st.integers(min_objectives, max_objectives))
    locations = draw(st.integers(size, max_size)) if full_model else size
    entries = st.integers(-100, 100) if elements is None else elements

    def matrices(*shape: int) -> Costs:
        return check.numbers(draw(arrays(object, shape, elements=entries)), "elements")

    distances, flows = matrices(locations, locations), matrices(count, size, size)
    options: dict[str, Any] = {}
    # A layout that the pins and the rules are drawn to fit.
    hidden = draw(st.permutations(range(locations)))[:size] if full_model or rules else []
    if full_model:
        options |= {
            "linear": matrices(count, size, locations) if draw(st.booleans()) else None,
            "fixed": {f: hidden[f] for f in draw(st.lists(st.integers(0, size - 1), unique=True))},
            "maximise": [draw(st.booleans()) for _ in range(count)],
        }
    if rules:
        allowed = ~draw(arrays(bool, (size, locations)))
        allowed[range(size), hidden] = True
        pairs = [_rule(draw, distances, hidden) for _ in range(draw(st.integers(0, size - 1)))]
        options |= {"allowed": allowed, "rules": pairs}
    if not terms:
        return QAP(distances, flows, **options)
    objectives = [_terms(draw, own, matrices, locations) for own in flows]
    current = draw(st.permutations(range(locations)))[:size]
    return QAP(distances, objectives, current=current, **options)


def _terms(
    draw: st.DrawFn, flows: Costs, matrices: Callable[..., Costs], locations: int
) -> list[Term | Relocation]:
    size = len(flows)
    kinds: list[Callable[[], Term | Relocation]] = [
        lambda: Term(flows),
        lambda: Term(matrices(size, size), matrices(locations, locations)),
        lambda: Relocation(matrices(size), matrices(size)),
    ]
    return [kinds[kind]() for kind in draw(st.lists(st.integers(0, 2), min_size=1, max_size=3))]


def _rule(draw: st.DrawFn, distances: Costs, hidden: list[int]) -> Rule:
    a, b = draw(st.permutations(range(len(hidden))))[:2]
    ways = distances[[hidden[a], hidden[b]], [hidden[b], hidden[a]]].tolist()
    if kind := draw(st.integers(0, 2)):
        return Near(a, b, max(ways)) if kind == 1 else Apart(a, b, min(ways))
    pairs = ~draw(arrays(bool, distances.shape))
    pairs[hidden[a], hidden[b]] = True
    return Linked(a, b, pairs)


@st.composite
def row_layouts(
    draw: st.DrawFn,
    *,
    min_size: int = 1,
    max_size: int = 6,
    min_objectives: int = 1,
    max_objectives: int = 3,
    elements: st.SearchStrategy[float] | None = None,
) -> RowLayout:
    """Rows with whole lengths from 1 to 20, and objectives of either sense.

    The arguments are those of `problems`.
    """
    lengths = draw(st.lists(st.integers(1, 20), min_size=min_size, max_size=max_size))
    count = draw(st.integers(min_objectives, max_objectives))
    return RowLayout(lengths, **_objectives(draw, count, len(lengths), elements))


@st.composite
def block_layouts(
    draw: st.DrawFn,
    *,
    min_size: int = 1,
    max_size: int = 5,
    min_objectives: int = 1,
    max_objectives: int = 3,
    elements: st.SearchStrategy[float] | None = None,
) -> BlockLayout:
    """Floors with whole areas from 1 to 50, some with room to spare and limits on the shapes.

    Some plan keeps all the limits. The arguments are those of `problems`.
    """
    areas = np.array(draw(st.lists(st.integers(1, 50), min_size=min_size, max_size=max_size)))
    count, height = draw(st.integers(min_objectives, max_objectives)), draw(st.integers(2, 12))
    # A plan in bays, which the limits are drawn to fit.
    bays = np.cumsum([draw(st.booleans()) for _ in areas])
    widths = np.bincount(bays, areas)[bays] / height
    short = np.minimum(widths, areas / widths)
    limits: dict[str, Any] = {}
    if draw(st.booleans()):
        limits["max_aspect"] = np.ceil(areas / short**2)
    if draw(st.booleans()):
        limits["min_side"] = np.floor(short)
    width = areas.sum() / height + draw(st.integers(0, 5))
    objectives = _objectives(draw, count, len(areas), elements)
    return BlockLayout(areas, width=width, height=height, **limits, **objectives)


def _objectives(
    draw: st.DrawFn, count: int, size: int, elements: st.SearchStrategy[float] | None
) -> dict[str, Any]:
    entries = st.integers(-100, 100) if elements is None else elements
    flows = check.numbers(draw(arrays(object, (count, size, size), elements=entries)), "elements")
    return {"flows": flows, "maximise": [draw(st.booleans()) for _ in range(count)]}


def fronts(
    *, objectives: int = 2, max_points: int = 20, elements: st.SearchStrategy[float] | None = None
) -> st.SearchStrategy[Costs]:
    """``(k, objectives)`` arrays of one or more mutually incomparable points, sorted.

    ``elements`` draws the coordinates: integers from 0 to 100 by default.
    """
    entries = st.integers(0, 100) if elements is None else elements
    drawn = st.lists(st.tuples(*[entries] * objectives), min_size=1, max_size=max_points)

    def front(points: list[tuple[float, ...]]) -> Costs:
        distinct = np.unique(np.array(points), axis=0)
        kept: Costs = distinct[_times_covered(distinct) == 1]
        return kept

    return drawn.map(front)


def _times_covered(costs: Costs) -> Indices:
    """For each point, how many weakly dominate it, itself included."""
    return np.array([(costs <= point).all(axis=1).sum() for point in costs], np.int64)


def assert_valid_front(problem: Problem, result: Result) -> None:
    """Asserts that a result's layouts are lawful, and its objectives true and incomparable.

    Any object with ``objectives`` and ``permutations`` will do for ``result``. It takes O(k^2).
    """
    objectives, layouts = np.asarray(result.objectives), np.asarray(result.permutations)
    if len(objectives) != len(layouts):
        raise AssertionError(f"{len(objectives)} points, but {len(layouts)} permutations")
    pins = problem.fixed if isinstance(problem, QAP) else {}
    for reported, layout in zip(objectives, layouts, strict=True):
        try:
            true = problem.evaluate(layout)
        except ValueError as error:
            raise AssertionError(f"{layout} cannot be evaluated: {error}") from error
        if reported.tolist() != true.tolist():
            raise AssertionError(f"{layout} costs {true}, but is reported at {reported}")
        if any(layout[facility] != location for facility, location in pins.items()):
            raise AssertionError(f"{layout} breaks a pin of {pins}")
        if broken := problem.violations(layout):
            raise AssertionError(f"{layout} breaks a rule: {broken[0]}")
    covered = _times_covered(objectives * np.where(problem.maximise, -1, 1)) > 1
    if covered.any():
        raise AssertionError(f"{objectives[covered.argmax()]} is dominated or repeated")


def assert_correct_delta(problem: Problem, p: ArrayLike, *, tolerance: float = 1e-9) -> None:
    """Asserts that ``problem.delta`` agrees with ``problem.evaluate`` for every swap of ``p``.

    Integers must agree exactly, and floats to ``tolerance`` times the largest cost involved.
    Swaps from or to a permutation that a function calls infeasible are left out.
    """
    layout = check.indices(p, "p")
    before = problem.evaluate(layout)
    for i, j in combinations(range(len(layout)), 2):
        swapped = layout.copy()
        swapped[[i, j]] = layout[[j, i]]
        after, claimed = problem.evaluate(swapped), problem.delta(layout, i, j)
        if np.isinf(before).any() or np.isinf(after).any():
            continue
        change = after - before
        allowed = tolerance * np.maximum(abs(before), abs(after)) if change.dtype.kind == "f" else 0
        if (abs(claimed - change) > allowed).any():
            raise AssertionError(f"delta({layout}, {i}, {j}) is {claimed}, but should be {change}")
