"""Finds installed fonts for the characters that a figure's own font lacks."""

from __future__ import annotations

import re
import warnings
from collections.abc import Collection
from contextlib import suppress

from matplotlib import font_manager
from matplotlib.figure import Figure
from matplotlib.font_manager import FontEntry, FontProperties
from matplotlib.text import Text

_BOX = "\N{WHITE SQUARE}"
# These claim characters, but draw a placeholder or nothing.
_UNUSABLE = re.compile("last ?resort|colou?r ?emoji|blank", re.IGNORECASE)
# Chinese characters have regional forms, and kana or hangul show which are meant.
_REGIONS = {"JP": re.compile("[\u3040-\u30ff]"), "KR": re.compile("[\uac00-\ud7af]")}


def fit_fonts(figure: Figure) -> set[str]:
    """Adds fallback fonts to the texts that need them, and returns the characters that none has.

    Those become boxes, since Matplotlib would warn of each whenever it draws the figure.
    """
    # Reading an axis's labels fills them in.
    axes = [axis for panel in figure.axes for axis in (panel.xaxis, panel.yaxis)]
    ticks = {axis: axis.get_majorticklabels() for axis in axes}
    needs = {text: lacking for text in figure.findobj(Text) if (lacking := _lacking(text))}
    if not needs:
        return set()
    families = _families_for(set().union(*needs.values()))
    missing: set[str] = set()
    for text in needs:
        text.set_fontfamily([*text.get_fontfamily(), *families])
        missing |= (lacking := _lacking(text))
        text.set_text("".join(_BOX if c in lacking else c for c in text.get_text()))
    for axis, labels in ticks.items():
        if missing and any(label in needs for label in labels):
            axis.set_ticklabels([label.get_text() for label in labels])
    return missing


def warn_of(missing: Collection[str]) -> None:
    """One warning for all the characters that `fit_fonts` found no font for, if there are any."""
    if missing:
        shown = ", ".join(f"{c} (U+{ord(c):04X})" for c in sorted(missing)[:3])
        more = f" and {len(missing) - 3:,} more" if len(missing) > 3 else ""
        warnings.warn(
            f"no installed font has {shown}{more}, so pictures show {_BOX} instead. Install a "
            "font for that script, such as Noto Sans CJK for Chinese, Japanese and Korean",
            stacklevel=4,
        )


def _lacking(text: Text) -> set[str]:
    """The characters that none of the text's fonts has."""
    characters = {c for c in text.get_text() if not c.isascii()}
    if not characters:
        return characters
    font, files = text.get_fontproperties().copy(), []
    for family in text.get_fontfamily():
        font.set_family(family)
        with suppress(ValueError):
            files.append(font_manager.findfont(font, fallback_to_default=False))
    for file in files or [font_manager.findfont(FontProperties(family=["DejaVu Sans"]))]:
        characters -= _drawn_by(file, characters)
    return characters


def _drawn_by(file: str, characters: set[str]) -> set[str]:
    try:
        font = font_manager.get_font(file)
    except (OSError, RuntimeError):
        return set()  # It was removed or damaged after Matplotlib listed it.
    return {c for c in characters if font.get_char_index(ord(c))}


def _families_for(characters: set[str]) -> list[str]:
    """A few installed families that between them have as many of ``characters`` as can be had."""
    joined = "".join(characters)
    region = next((name for name, script in _REGIONS.items() if script.search(joined)), "SC")

    def preference(font: FontEntry) -> tuple[object, ...]:
        regular = font.style == "normal" and font.weight in (400, "normal", "regular")
        sans = "Sans" in font.name and "Mono" not in font.name
        return not regular, not sans, not font.name.endswith(region), font.name

    drawn: dict[str, set[str]] = {}
    for font in sorted(_installed(), key=preference):
        if font.name not in drawn and not _UNUSABLE.search(font.name):
            drawn[font.name] = _drawn_by(font.fname, characters)
    families = []
    while drawn := {name: left for name, has in drawn.items() if (left := has & characters)}:
        families.append(max(drawn, key=lambda name: len(drawn[name])))
        characters = characters - drawn[families[-1]]
    return families


def _installed() -> list[FontEntry]:
    """Every font, with those that were installed after Matplotlib stored its list."""
    manager = font_manager.fontManager
    for file in sorted(set(font_manager.findSystemFonts()) - {f.fname for f in manager.ttflist}):
        # Matplotlib passes over a font that it cannot read in the same way.
        with suppress(Exception):
            manager.addfont(file)
    return manager.ttflist
