"""Keeps pickles loading that name a module which has since moved."""

from __future__ import annotations

import sys


def redirect(package: str, old_modules: str, to: str | None = None) -> None:
    """Makes pickle look for these modules' names in module ``to``, or else in the package."""
    for name in old_modules.split():
        sys.modules[f"{package}.{name}"] = sys.modules[to or package]
