"""Exceptions that carry their facts as fields, so that no code has to read a message."""

from __future__ import annotations

from typing import Any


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
