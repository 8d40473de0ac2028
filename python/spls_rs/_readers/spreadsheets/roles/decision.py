"""The roles, and what names say about them."""

from __future__ import annotations

from typing import Literal, NamedTuple, TypeAlias, get_args

from ..names import shown
from ..tables.charts import Chart
from ..tables.pairs import Pairs
from ..tables.table import Table
from ..vocabulary import RULES, Words, tags

Role: TypeAlias = Literal[
    "distances",
    "locations",
    "flows",
    "linear",
    "closeness",
    "ratings",
    "own distances",
    "pins",
    "layout",
    "allowed",
    "forbidden",
    "rules",
    "facilities",
    "areas",
    "floor",
    "ignore",
]
ROLES: tuple[Role, ...] = get_args(Role)
AS_ASKED = "as asked"
"""The reason for a role that the user gave."""


class Decision(NamedTuple):
    """A table's role, and the reason. Without a role, the reason is what is in doubt."""

    role: Role | None
    why: str
    error: ValueError | None = None
    """What to raise for a table without a role."""
    objective: str = ""
    """The one whose own distances these are."""


def doubt(table: Table, cause: str | ValueError, *choices: Role) -> Decision:
    """No role, and an error that says how to settle it."""
    first, *rest = choices
    advice = f'--sheet "{table.handle}={first}"' + "".join(f" or ={role}" for role in rest)
    if isinstance(cause, ValueError):
        message = f"{cause} (or leave the table out with {advice})"
    else:
        message = f"{table.where}: {cause}; settle it with {advice} (in Python, with sheets=)"
    return Decision(None, str(cause), ValueError(message))


def rules_doubt(table: Table, *choices: Role) -> Decision | None:
    """The doubt about a table whose name speaks of rules. A tag makes it an objective."""
    word = None if tags_of(table) else hint(table, RULES)
    cause = (
        f'{shown(word)} sounds like rules, but is no "facility, other, at least, at most" list, '
        "and does not say whether it has allowed or forbidden locations"
    )
    return doubt(table, cause, *choices, "ignore") if word else None


def tags_of(table: Table) -> set[str]:
    """The tags in its title, or else in its corner or its sheet's name."""
    frame = table.content.frame if isinstance(table.content, Chart) else None
    corner = str(frame.corner) if frame else ""
    return tags(table.title) or tags(corner) or tags(table.source.name)


def own_name(table: Table) -> str:
    """The table's title if it shares its sheet, and else the sheet's name."""
    return table.source.name if table.alone else table.title


def is_called(table: Table, meaning: Words) -> bool:
    """Whether the table's own name says this and no more."""
    return meaning.is_all_of(own_name(table))


def hint(table: Table, meaning: Words) -> str | None:
    """The name, title or heading that has a word of this meaning, if any has."""
    texts = [table.source.name, table.title]
    if isinstance(table.content, Pairs) and len(table.content.headings) == 1:
        texts.append(table.content.headings[0].name)
    if isinstance(table.content, Chart) and (frame := table.content.frame):
        texts.append(str(frame.header.cells.get(frame.column, "")))
    return next(filter(meaning.occurs_in, texts), None)
