"""What a row and a block layout have in common: flows between facilities, and no locations."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .. import _engine
from .._common import arguments as check
from .._common import display
from .._common.arguments import Costs, Indices
from .._common.errors import ArgumentError
from . import dense, matrices, terms
from .labels import Axis, Labels, aligned, labels_of
from .naming import Naming
from .sizes import Sizes
from .snapshot import Snapshot, snapshot_of_flows


class SizedProblem:
    """The base of `RowLayout` and `BlockLayout`."""

    _engine: _engine.Row | _engine.Blocks
    _sizes: Sizes
    _title: str | None = None

    def _take(
        self,
        sizes: tuple[str, Any, int],
        flows: Any,
        maximise: bool | Sequence[bool],
        facility_names: Iterable[str] | None,
        objective_names: Iterable[str] | None,
    ) -> tuple[Costs, Axis]:
        """Checks the shared arguments. ``sizes`` are their name, value and greatest number.

        Returns the sizes in the facilities' order, and that order.
        """
        name, given, most = sizes
        flows, goals = terms.by_objective(flows, objective_names)
        stated = terms.terms_in(flows)
        self._refuse_other_terms(stated or ())
        squares = [t.flows for t in terms.quadratic(stated)] if stated else matrices.each(flows)
        seen = [labels for matrix in squares for labels in labels_of(matrix, square=True)]
        seen = sorted([_labels(given), *seen], key=lambda labels: labels is None)
        units = Axis("facility_names", facility_names, seen)
        values = check.numbers(_in_order(given, name, units), name)
        if values.ndim != 1:
            raise ArgumentError(name, f"must be one number per facility, not shape {values.shape}")
        size = check.whole(len(values), f"the number of {name}", 1, most)
        stack = _summed(stated, units, size) if stated else matrices.square_flows(flows, units)
        if stack.shape[1] != size:
            reason = f"has {display.counted(size, 'number')}, but flows has {stack.shape[1]} rows"
            raise ArgumentError(name, reason)
        self._flows = matrices.read_only(stack.copy())
        self._facilities = Naming(
            "facility", check.names(units.names, "facility_names", size), size
        )
        self._objective_names = check.names(goals.names, "objective_names", len(stack))
        self._maximise = check.senses(aligned(maximise, "maximise", goals), len(stack))
        return matrices.read_only(values.copy()), units

    def _refuse_other_terms(self, stated: terms.Terms) -> None:
        kind = type(self).__name__
        for term in (term for objective in stated for term in objective):
            if isinstance(term, terms.Relocation):
                raise ArgumentError("flows", f"has a Relocation, which does not apply to a {kind}")
            if term.distances is not None:
                reason = f"has a Term with distances, but those of a {kind} follow from its sizes"
                raise ArgumentError("flows", reason)

    @contextmanager
    def _naming_facilities(self, *arguments: str) -> Iterator[None]:
        """Makes an error about one entry of these arguments say whose it is."""
        try:
            yield
        except ArgumentError as error:
            if error.argument not in arguments or error.position is None:
                raise
            reason = f"{error.reason} (for {self._facilities.shown(error.position)})"
            raise ArgumentError(error.subject, reason, error.position) from None

    @property
    def size(self) -> int:
        """The number of facilities, ``n``."""
        return self._facilities.size

    @property
    def n_objectives(self) -> int:
        """The number of objectives, ``m``."""
        return len(self._flows)

    @property
    def flows(self) -> Costs:
        """The dense ``(m, n, n)`` flows, read-only."""
        return self._flows

    @property
    def maximise(self) -> tuple[bool, ...]:
        """Whether each objective is maximised."""
        return self._maximise

    @property
    def facility_names(self) -> tuple[str, ...] | None:
        """The facilities' names, if they have any."""
        return self._facilities.names

    @property
    def objective_names(self) -> tuple[str, ...] | None:
        """The objectives' names, if they have any."""
        return self._objective_names

    @cached_property
    def _snapshot(self) -> Snapshot:
        return snapshot_of_flows(self._flows)

    def evaluate(self, p: ArrayLike) -> Costs:
        """The ``(m,)`` costs of one permutation, or the ``(k, m)`` costs of ``k``."""
        layouts = check.indices(self._numbered(p, "p"), "p", (1, 2))
        costs = self._engine.evaluate(np.atleast_2d(layouts))
        return costs if layouts.ndim == 2 else costs.reshape(-1)

    def delta(self, p: ArrayLike, i: int, j: int) -> Costs:
        """How the costs of ``p`` change when ``p[i]`` and ``p[j]`` are swapped."""
        before = self._checked(p, "p")
        i, j = (check.whole(x, name, most=len(before) - 1) for x, name in ((i, "i"), (j, "j")))
        after = before.copy()
        after[[i, j]] = before[[j, i]]
        change: Costs = self.evaluate(after) - self.evaluate(before)
        return change

    def _checked(self, layout: Any, name: str) -> Indices:
        found, entries = check.indices(self._numbered(layout, name), name), self._sizes.entries
        if not np.array_equal(np.sort(found), np.arange(entries)):
            raise ArgumentError(name, f"is not a permutation of 0 to {entries - 1}")
        return found

    def _numbered(self, layouts: Any, name: str) -> Any:
        """A `Layout`, a result or lists of names, in this problem's numbers. Else as it is."""
        for field in ("permutation", "permutations"):
            if hasattr(layouts, field) and hasattr(layouts, "_sizes"):
                return self._renumbered(getattr(layouts, field), layouts, name)
        if isinstance(layouts, list | tuple) and any(hasattr(x, "_sizes") for x in layouts):
            return [self._numbered(layout, name) for layout in layouts]
        if isinstance(layouts, np.ndarray) and layouts.dtype.kind not in "UO":
            return layouts
        keys = np.asarray(layouts, dtype=object)
        if keys.ndim == 0 or not any(isinstance(key, str) for key in keys.flat):
            return layouts
        return self._facilities.indices_of(keys.ravel(), name).reshape(keys.shape)

    def _renumbered(self, permutations: Indices, source: Any, name: str) -> Indices:
        if type(source._sizes) is not type(self._sizes):
            raise ArgumentError(name, f"is for another problem, and not for {self._sizes.KIND}")
        if len(source._sizes) != self.size:
            raise ArgumentError(name, f"has {len(source._sizes)} facilities, not {self.size}")
        numbers = np.arange(self._sizes.entries)
        if self.facility_names and source.facility_names:
            if odd := set(self.facility_names) ^ set(source.facility_names):
                reason = f"is for another problem: only one of them has {min(odd)!r}"
                raise ArgumentError(name, reason)
            numbers[: self.size] = [self._facilities.indices[n] for n in source.facility_names]
        return numbers[permutations]

    def __getstate__(self) -> dict[str, Any]:
        shared = ("flows", "maximise", "facility_names", "objective_names")
        return vars(self._sizes) | {name: getattr(self, name) for name in (*shared, "_title")}

    def __setstate__(self, state: dict[str, Any]) -> None:
        title = state.pop("_title")
        type(self).__init__(self, **state)
        self._title = title

    def __repr__(self) -> str:
        return f"{type(self).__name__}(facilities={self.size}, objectives={self.n_objectives})"


def _labels(values: object) -> Labels:
    """A mapping's keys are names, unless they are the indices."""
    if isinstance(values, Mapping):
        return None if list(values) == [*range(len(values))] else list(map(str, values))
    return labels_of(values)[0]


def _in_order(values: Any, name: str, units: Axis) -> Any:
    """A mapping's or a Series' values in the order of the facilities; anything else as it is."""
    if not isinstance(values, Mapping):
        return aligned(values, name, units)
    listed = list(values.values())
    return [listed[i] for i in np.arange(len(listed))[units.order(_labels(values), name)]]


def _summed(stated: terms.Terms, units: Axis, size: int) -> Costs:
    titles = display.objective_labels(None, len(stated))
    checked = terms.checked(stated, titles, units, units, (size, size))
    stacks = [np.array([dense.array(t.flows) for t in terms.quadratic((own,))]) for own in checked]
    for stack in stacks:
        if stack.dtype.kind == "i" and np.abs(stack, dtype=np.float64).sum(0).max() >= 2.0**63:
            raise ArgumentError("flows", "would overflow 64 bits: scale the numbers down")
    return np.array([stack.sum(axis=0) for stack in stacks])
