"""Titles, units and figures as the page and the pictures show them."""

from __future__ import annotations

import math
import re
from typing import NamedTuple

import numpy as np

from .._common import display
from .._results.data import ResultData

_BRACKETS = re.compile(r"(.*\S)\s*[(\[]\s*([^()\[\]]{1,24}?)\s*[)\]]")
# Brackets also tell objectives apart, as in "Walking (staff)", so a unit has to look like one.
_RATE = re.compile(r"[/%$€£¥₹]|\b(per|pro|par|por)\b", re.IGNORECASE)
_UNITS = (
    r"k?(?-i:[mshgt]|Wh?)|mm|cm|ft|yd|mi|sec|min|hrs?|lbs?|tkm|db|(kilo)?met(re|er)s?|feet|miles"
    r"|k?(eur|usd|gbp|chf|jpy|cny|inr|cad|aud|sek|nok|dkk|pln|brl)|euros?|dollars|pounds"
    r"|seconds|minutes|hours|days|steps|points|tonnes?|tons?|person|pallet"
)
_PRODUCT = re.compile(rf"({_UNITS})([-·* ]+({_UNITS}))*", re.IGNORECASE)
_MOST_DECIMALS = 9


class Scale(NamedTuple):
    """How one objective is shown."""

    name: str
    unit: str
    is_maximised: bool
    decimals: int | None
    """None for values that need an exponent."""

    @property
    def title(self) -> str:
        """The name with the unit."""
        return f"{self.name} ({self.unit})" if self.unit else self.name

    @property
    def direction(self) -> str:
        """Which way is better."""
        return f"{'higher' if self.is_maximised else 'lower'} is better"

    def figure(self, value: int | float) -> str:
        """A value with thousands separators, and no unit."""
        if isinstance(value, int):
            return f"{value:,}"
        return f"{value:.4e}" if self.decimals is None else f"{value:,.{self.decimals}f}"


def scales(result: ResultData) -> list[Scale]:
    """One for each objective."""
    labels = display.objective_labels(result.objective_names, len(result.maximise))
    costs = result.objectives
    if result.current_objectives is not None:
        costs = np.vstack([costs, result.current_objectives])
    parts = list(map(_name_and_unit, labels))
    if len({name for name, _ in parts}) < len(parts):  # Only the brackets tell them apart.
        parts = [(label, "") for label in labels]
    columns = zip(parts, result.maximise, costs.T, strict=True)
    return [Scale(*part, larger, _decimals(column)) for part, larger, column in columns]


def _name_and_unit(label: str) -> tuple[str, str]:
    found = _BRACKETS.fullmatch(label)
    if found and (_RATE.search(found[2]) or _PRODUCT.fullmatch(found[2])):
        return found[1], found[2]
    return label, ""


def _decimals(values: np.typing.NDArray[np.generic]) -> int | None:
    """Enough for four digits of the values, and three of the spread between them."""
    numbers = values.astype(np.float64)
    size = float(np.abs(numbers).max())
    if values.dtype.kind == "i" or not size:
        return 0
    if not 10.0**-6 <= size < 10.0**15:
        return None
    digits, spread = math.floor(math.log10(size)), float(np.ptp(numbers))
    most = 3 - digits
    if spread > size * display.NOISE:
        most = max(most, 2 - math.floor(math.log10(spread)))
    # A row's costs may end in a half, which has no nearest whole number.
    most = min(max(most, int(not (2 * numbers % 1).any())), _MOST_DECIMALS)
    # Cents need no third decimal.
    return next(d for d in range(most + 1) if d == most or (numbers.round(d) == numbers).all())


def title(result: ResultData) -> str:
    """The result's own, or else what it is."""
    if result.title:
        return result.title
    return (
        "The best layout found" if len(result) == 1 else f"{len(result):,} layouts to choose from"
    )
