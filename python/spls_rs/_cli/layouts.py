"""Reads layouts in the forms in which people have them, and fits them to a problem."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from .. import _engine
from .._common import display
from .._common.arguments import Costs, Indices
from .._common.file_kinds import FileKind, kind_of
from .._common.files import read_bytes
from .._problems.blocks import BlockLayout
from .._problems.dispatch import LayoutProblem
from .._problems.qap import QAP
from .._problems.row import RowLayout
from .._result import Result, load_result
from .._results.renumbering import layouts_for
from .outputs import is_json
from .terminal import note

_SEPARATORS = re.compile(r"[\s,;\[\]()]+")
_INTEGER = re.compile(r"[-+]?[0-9]{1,19}")


def integers(text: str) -> list[int] | None:
    """The whole numbers in ``text``, if it holds nothing else."""
    words = [word for word in _SEPARATORS.split(text) if word]
    return [int(word) for word in words] if words and all(map(_INTEGER.fullmatch, words)) else None


def from_numbers(numbers: Sequence[int], problem: LayoutProblem, source: object) -> Indices:
    """One layout, as a table of one row, from its permutation counted from 1."""
    if not isinstance(problem, QAP):
        if sorted(numbers) != list(range(1, problem._sizes.entries + 1)):
            raise _no_layout_of(problem, source)
        return np.array([numbers], dtype=np.int64) - 1
    if len(numbers) != problem.size:
        raise ValueError(
            f"{source} has {display.counted(len(numbers), 'location')}, "
            f"but needs one for each of the {problem.size} facilities"
        )
    for number, count in Counter(numbers).items():
        if not 1 <= number <= problem.n_locations:
            raise ValueError(
                f"{source} holds {number}, but locations count from 1 to {problem.n_locations}"
            )
        if count > 1:
            raise ValueError(f"{source} is not a permutation: it uses location {number} twice")
    return np.array([numbers], dtype=np.int64) - 1


def _no_layout_of(problem: RowLayout | BlockLayout, source: object) -> ValueError:
    if isinstance(problem, RowLayout):
        return ValueError(
            f"{source} must list the facilities 1 to {problem.size} from left to right"
        )
    return ValueError(
        f"{source} is no plan for a block layout, which takes a saved result (.json), or a "
        "permutation from one"
    )


def read_layouts(path: Path, problem: LayoutProblem) -> Indices:
    """The ``(k, n)`` layouts in a result, a .PO or .sln file, a list of numbers, or a table."""
    extension = path.suffix.lower()
    if is_json(path) or kind_of(path) is FileKind.RESULT:
        return from_result(load_result(path), problem, path)
    if extension == ".po" and isinstance(problem, QAP):
        return _published_front(path, problem)
    from .._readers.spreadsheets import holds_sheets, read_layout

    text = "" if holds_sheets(path) else _decoded(read_bytes(path)).strip()
    numbers = integers(text)
    if extension == ".sln" and isinstance(problem, QAP):
        return _published_solution(numbers, problem, path)
    lines = [row for line in text.splitlines() if (row := integers(line))]
    two_columns = len(lines) > 1 and all(len(row) == 2 for row in lines)
    if numbers is not None and not two_columns:
        return from_numbers(numbers, problem, path)
    if isinstance(problem, BlockLayout):
        raise _no_layout_of(problem, path)
    places = read_layout(path, problem, report=note)
    return np.atleast_2d(places if isinstance(problem, QAP) else places.argsort())


def from_result(result: Result, problem: LayoutProblem, path: Path) -> Indices:
    """A result's layouts in the problem's numbering, which a re-sorted workbook changes."""
    shape = (result.permutations.shape[1], result.n_locations)
    is_of_rooms = result._sizes is None
    if isinstance(problem, QAP) and is_of_rooms and shape != (problem.size, problem.n_locations):
        raise ValueError(
            f"{path} places {shape[0]} facilities on {shape[1]} locations, "
            f"but the problem has {problem.size} and {problem.n_locations}"
        )
    layouts: Indices = layouts_for(problem, result, str(path))
    return layouts


def _decoded(content: bytes) -> str:
    utf16 = content.startswith((b"\xff\xfe", b"\xfe\xff"))
    return content.decode("utf-16" if utf16 else "utf-8-sig", "replace").rstrip("\x1a")


def _published_front(path: Path, problem: QAP) -> Indices:
    runs = _engine.read_fronts(path)
    found = [layouts for _, layouts in runs if layouts is not None]
    if not found or len(found) < len(runs):
        raise ValueError(f"{path} holds no layouts: each line needs a permutation, then its costs")
    layouts = np.concatenate(found)
    from_numbers((layouts[0] + 1).tolist(), problem, path)
    return _as_stated(layouts, np.concatenate([costs for costs, _ in runs]), problem, path)


def _published_solution(numbers: list[int] | None, problem: QAP, path: Path) -> Indices:
    if numbers is None or len(numbers) < 3:
        raise ValueError(f"{path} must hold only whole numbers: the size, the cost, the locations")
    size, cost, *places = numbers
    if size != problem.size:
        raise ValueError(f"{path} is for {size} facilities, but the problem has {problem.size}")
    if sorted(places) == list(range(size)):
        note(f"{path} counts locations from 0.")
        places = [place + 1 for place in places]
    return _as_stated(from_numbers(places, problem, path), np.array([[cost]]), problem, path)


def _as_stated(layouts: Indices, stated: Costs, problem: QAP, path: Path) -> Indices:
    """The layouts, or their inverses if only those have the costs that the file states."""
    if np.array_equal(problem.evaluate(layouts), stated):
        return layouts
    inverses = np.argsort(layouts, axis=1)
    if problem.size == problem.n_locations and np.array_equal(problem.evaluate(inverses), stated):
        note(
            f"{path} holds the inverse permutation (each location's facility): "
            "only that reading has the stated cost, so it is the one used."
        )
        return inverses
    note(f"Warning: the costs stated in {path} are not what its layouts cost in this problem.")
    return layouts
