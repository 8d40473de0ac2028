"""Reads the graph format of METIS, which Chaco and KaHIP share."""

from __future__ import annotations

import numpy as np

from ..._common.arguments import Costs, Indices
from ..._common.display import counted, number
from .lines import Body, Graph, Lines


def read_metis(lines: Lines) -> Graph:
    """The symmetric matrix of the edges' weights, or of ones."""
    size, edges, *rest = lines.header("vertices edges [format [weights per vertex]]", 2, 4)
    leading, is_weighted = _format(lines, *rest)
    # Editors drop blank lines at the end. If those lines held anything, edges will be missing.
    numbers, counts, at = _vertex_lines(lines, size, may_end_early=not leading)
    step = 1 + is_weighted
    for i in np.flatnonzero((counts < leading) | ((counts - leading) % step != 0))[:1]:
        first = f"{counted(leading, 'number')} for the vertex, then " * bool(leading)
        form = f"{first}its neighbours{', each with a weight' * is_weighted}"
        raise lines.error(at[i], f"expected {form}, but found {counted(counts[i], 'number')}")
    owners = np.repeat(np.arange(len(counts)), counts)
    is_own = np.arange(len(numbers)) - (np.cumsum(counts) - counts)[owners] < leading
    rows, listed = owners[~is_own][::step], numbers[~is_own]
    columns = lines.vertices(listed[::step], at[rows], size)
    weights = listed[1::2] if is_weighted else np.ones(len(rows), np.int64)
    _check_edges(lines, (rows, columns, weights), at, size)
    if len(rows) != 2 * edges:
        cause = f"the header says {counted(edges, 'edge')}, but the lines have {len(rows) // 2:,}"
        raise lines.error(lines.at, f"{cause}, each from both its ends")
    graph = lines.graph(size, rows, columns, weights)
    graph.notes.append("counted each edge in both directions")
    if leading and np.ptp(numbers[is_own].reshape(size, leading), axis=0).any():
        graph.warnings.append(
            f"{lines.path}: left out the vertices' weights or sizes, which differ: each vertex "
            "takes one location, whatever it weighs."
        )
    elif leading:
        graph.notes.append("left out the vertices' weights or sizes, which are all alike")
    return graph


def _format(lines: Lines, code: int = 0, constraints: int = 0) -> tuple[int, bool]:
    """How many numbers come before a vertex's neighbours, and whether edges have weights."""
    digits = f"{code:03}"
    if len(digits) > 3 or not set(digits) <= {"0", "1"}:
        raise lines.error(lines.at, f"the format must be up to three digits 0 or 1, not {code}")
    has_size, has_weights, is_weighted = (digit == "1" for digit in digits)
    if constraints and not has_weights:
        cause = f"the header counts weights per vertex, but the format {digits} has none"
        raise lines.error(lines.at, cause)
    return has_size + has_weights * (constraints or 1), is_weighted


def _vertex_lines(lines: Lines, size: int, may_end_early: bool) -> Body:
    """A line for each vertex. One that is blank is a vertex without edges."""
    numbers, counts, at = lines.body()
    promise = f"line {lines.at} calls for {counted(size, 'line')}, one for each vertex"
    for i in np.flatnonzero(counts[size:])[:1]:
        hint = " (a blank line is a vertex without edges)" * (not counts[:size].all())
        raise lines.error(at[size + i], f"{promise}, and this is one more{hint}")
    if len(counts) < size and not may_end_early:
        last = at[-1] if len(at) else lines.at
        raise lines.error(last, f"{promise}, but the file ends after {len(counts):,}")
    return Body(numbers, counts[:size], at[:size])


def _check_edges(
    lines: Lines, entries: tuple[Indices, Indices, Costs], at: Indices, size: int
) -> None:
    """Each edge must be listed once from each of its two ends, with one weight."""
    rows, columns, weights = entries
    for i in np.flatnonzero(rows == columns)[:1]:
        raise lines.error(at[rows[i]], f"vertex {rows[i] + 1} lists itself")
    cells = rows * size + columns
    order = np.argsort(cells, kind="stable")
    for i in order[1:][np.diff(cells[order]) == 0][:1]:
        raise lines.error(at[rows[i]], f"vertex {rows[i] + 1} lists {columns[i] + 1} twice")
    mirrors = columns * size + rows
    back = order[np.searchsorted(cells[order], mirrors).clip(max=len(cells) - 1)]
    for i in np.flatnonzero((cells[back] != mirrors) | (weights[back] != weights))[:1]:
        a, b = rows[i], columns[i]
        if b >= len(at):
            cause = f"the file ends before the line of vertex {b + 1}"
        elif cells[back[i]] != mirrors[i]:
            cause = f"line {at[b]}, which is that vertex's, does not list {a + 1}"
        else:
            here, there = (number(weights[k].item()) for k in (i, back[i]))
            cause = f"with the weight {here}, where line {at[b]} has {there}"
        raise lines.error(at[a], f"vertex {a + 1} lists {b + 1}, but {cause}")
