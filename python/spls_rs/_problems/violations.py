"""Says in the user's own names what a layout breaks, and why rules cannot be met."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from .._common import display
from .._common.arguments import Indices
from .._common.errors import InfeasibleError
from .allowed import Allowed, locations_of
from .naming import Naming
from .rules import Linked, Near, Rule

_MOST_LISTED = 5


def of_pin(facility: str, pin: str, location: str) -> str:
    """A facility that is not at its pin."""
    return f"{facility} is pinned to {pin}, but is at {location}."


def of_allowed(
    facility: int, layout: Indices, allowed: Allowed, names: tuple[Naming, Naming]
) -> str:
    """A facility that is where it is not allowed."""
    facilities, locations = names
    text = f"{facilities.shown(facility)} is not allowed at {locations.shown(layout[facility])}"
    places = locations_of(allowed, facility)
    if places is None or len(places) > _MOST_LISTED:
        return f"{text}."
    return f"{text}, only at {locations.listed(places.tolist())}."


def of_rule(
    rule: Rule, layout: Indices, distance: Callable[[int, int], float], names: tuple[Naming, Naming]
) -> str:
    """A rule that does not hold. Its facilities are indices."""
    facilities, locations = names
    pair = [int(rule.a), int(rule.b)]
    x, y = layout[pair].tolist()
    who, where = facilities.listed(pair), locations.listed([x, y])
    if isinstance(rule, Linked):
        return f"{who} are linked, and may not be at {where}."
    limit, worse = ("most", max) if isinstance(rule, Near) else ("least", min)
    apart = worse(distance(x, y), distance(y, x))
    wanted, found = display.number(rule.distance), display.number(apart)
    if wanted == found:
        wanted, found = repr(rule.distance), repr(apart)
    return f"{who} must be at {limit} {wanted} apart, but are {found} apart, at {where}."


def too_few_locations(
    error: InfeasibleError, pins: dict[int, int], names: tuple[Naming, Naming]
) -> InfeasibleError:
    """The engine's error for allowed locations that cannot be met, in words."""
    facilities, locations = names
    who = facilities.listed(error.facilities)
    if error.locations:
        count = display.counted(len(error.locations), "location")
        cause = f"{who} have only {count} between them: {locations.listed(error.locations)}"
    else:
        cause = f"{who} is allowed at no location"
    if pinned := [facility for facility in error.facilities if facility in pins]:
        cause += f" ({facilities.listed(pinned)} {'is' if len(pinned) == 1 else 'are'} pinned)"
    return error._reworded(f"no layout is possible: {cause}")


def nothing_lawful(
    error: InfeasibleError, violations: Callable[[Any], list[str]]
) -> InfeasibleError:
    """The engine's error for a search that found no lawful layout, with what its closest breaks."""
    verdict = (
        "no layout keeps every rule"
        if error.proven
        else "the search found no layout that keeps every rule, though a longer one might"
    )
    broken = violations(error.closest)
    listed = broken[: 2 * _MOST_LISTED]
    if len(broken) > len(listed):
        listed.append(f"It breaks {len(broken) - len(listed)} more.")
    return error._reworded(f"{verdict}. In the closest that was found: {' '.join(listed)}")
