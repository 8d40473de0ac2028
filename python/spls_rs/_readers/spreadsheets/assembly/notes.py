"""Gathers what was assumed about each table, and what looks like a slip."""

from __future__ import annotations

from typing import NamedTuple

from ...._problems.dispatch import LayoutProblem
from ..names import shown
from ..roles import Survey
from ..tables.table import Table
from ..vocabulary import MAXIMUM
from .objectives import Term


class Reading(NamedTuple):
    """A problem, and what its reader has to say of it."""

    problem: LayoutProblem
    notes: list[str]
    """A sentence for each table about which something was assumed."""
    warnings: list[str]
    """What is more likely a slip than meant."""


def describe(table: Table) -> list[str]:
    """What was assumed about a table, as one sentence, if anything was."""
    source = table.source
    title = f"Sheet {source.label!r}" if source.is_worksheet else source.label
    cells = "" if table.alone else f", {table.cells}"
    return [f"{title}{cells}: {'; '.join(table.notes)}."] if table.notes else []


def notes_of(survey: Survey) -> list[str]:
    """A sentence for each table about which something was assumed, and one for those skipped."""
    notes, skipped = [], []
    for table, decision in survey.decisions.items():
        if decision.role == "ignore":
            cells = "" if table.alone else f" {table.cells}"
            skipped.append(f"{shown(table.source.name)}{cells} ({decision.why})")
        else:
            notes += describe(table)
    return notes + ([f"Skipped {', '.join(skipped)}."] if skipped else [])


def warnings_of(survey: Survey, terms: list[Term]) -> list[str]:
    """Only the tag maximises, since "Maximum load" is a cost. But "Daylight (max.)" is a slip."""
    return [warning for table in survey.decisions for warning in table.sheet.warnings] + [
        f"{term.table.where}: {shown(term.name)} is minimised; to maximise it, put (max) in its "
        "name."
        for term in terms
        if not term.maximised and MAXIMUM.occurs_in(term.name)
    ]
