"""Exceptions that carry their facts as fields, so that no code has to read a message."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray


class ArgumentError(ValueError):
    """An argument is malformed or out of range.

    Args:
        subject: The argument's name, and after a colon any part of it, as in ``fixed: facility``.
        reason: The rest of the sentence.
        position: The entry at fault, counted from 0, if there is one.
    """

    def __init__(self, subject: str, reason: str, position: int | None = None) -> None:
        super().__init__(f"{subject} {reason}")
        self.subject, self.reason, self.position = subject, reason, position

    @property
    def argument(self) -> str:
        """The argument's name."""
        return self.subject.partition(":")[0]

    def renamed(self, name: str) -> ArgumentError:
        """The same error about an argument of another name, such as a flag."""
        return ArgumentError(name + self.subject[len(self.argument) :], self.reason, self.position)

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.subject, self.reason, self.position), vars(self)


class DecimalCostsError(ValueError):
    """A function that began with integer costs gives decimal ones, or did before a checkpoint."""


class InfeasibleError(ValueError):
    """The rules cannot be met, or a search found no layout that meets them.

    Attributes:
        closest: From a search, the layout that came nearest to lawful. Otherwise None.
        proven: Whether no lawful layout exists, so that a longer search would not help.
        facilities: Where ``allowed`` cannot be met, facilities that have too few locations.
        locations: The locations that those have between them.
    """

    def __init__(
        self,
        message: str,
        closest: Sequence[int] | NDArray[np.int64] | None = None,
        proven: bool = False,
        facilities: Sequence[int] = (),
        locations: Sequence[int] = (),
    ) -> None:
        super().__init__(message)
        self.closest = None if closest is None else np.array(closest, np.int64)
        self.proven, self.facilities, self.locations = proven, tuple(facilities), tuple(locations)

    def _reworded(self, message: str) -> InfeasibleError:
        return InfeasibleError(message, self.closest, self.proven, self.facilities, self.locations)


class NothingLawfulError(InfeasibleError):
    """As the engine raises it, without names. One from a user's own function is never this."""
