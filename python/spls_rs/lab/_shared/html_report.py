"""Lays out text, tables and plots as one self-contained HTML page."""

from __future__ import annotations

import base64
import io
import re
from collections.abc import Iterable
from html import escape
from typing import NamedTuple, TypeAlias

import pandas as pd
from matplotlib.figure import Figure

from ..._common.display import printable
from ..._views.plots.fonts import fit_fonts

_DOTS_PER_INCH = 200
_STYLE = """
body { font: 15px/1.5 Georgia, serif; color: #111; background: #fff; max-width: 62rem;
       margin: 2rem auto; padding: 0 1rem }
h1, h2 { font-family: system-ui, sans-serif; font-weight: 600; overflow-wrap: anywhere }
h2 { margin-top: 2.5rem; font-size: 1.25rem }
figure { margin: 1.5rem 0; overflow-x: auto; break-inside: avoid }
figcaption { margin: .5rem 0 }
img { max-width: 100% }
table { font: 13px/1.4 system-ui, sans-serif; font-variant-numeric: tabular-nums;
        border-collapse: collapse; border-top: 2px solid; border-bottom: 2px solid }
thead { border-bottom: 1px solid }
th, td { padding: .2rem .6rem; text-align: right; vertical-align: bottom }
td { white-space: nowrap }
.label { text-align: left; white-space: normal; min-width: 6.5rem }
.best { font-weight: 700 }
"""


class Heading(NamedTuple):
    """Begins a section."""

    text: str

    def html(self) -> str:
        return f"<h2>{escape(printable(self.text))}</h2>"


class Text(NamedTuple):
    """A paragraph."""

    text: str

    def html(self) -> str:
        return f"<p>{escape(printable(self.text))}</p>"


class Table(NamedTuple):
    """A captioned table whose index labels the rows. ``bold`` has the same shape as ``cells``."""

    caption: str
    cells: pd.DataFrame
    bold: pd.DataFrame | None = None
    decimals: int | None = None

    def html(self) -> str:
        labels = self.cells.index.to_frame()
        rows = [
            _cells("th", labels.columns, ' class="label"') + _cells("th", self.cells.columns),
        ]
        for number, values in enumerate(self.cells.to_numpy(object)):
            row = _cells("td", labels.iloc[number], ' class="label"')
            for column, value in enumerate(values):
                strong = self.bold is not None and self.bold.iat[number, column]
                if self.decimals is not None and pd.notna(value):
                    value = f"{value:.{self.decimals}f}"
                row += _cells("td", [value], ' class="best"' if strong else "")
            rows.append(row)
        head, *body = (f"<tr>{row}</tr>\n" for row in rows)
        return (
            f"<figure><figcaption>{escape(printable(self.caption))}</figcaption><table>\n"
            f"<thead>{head}</thead><tbody>{''.join(body)}</tbody></table></figure>"
        )


class Plot:
    """A captioned picture. ``name`` is made safe for a file."""

    def __init__(self, name: str, caption: str, figure: Figure) -> None:
        self.name = re.sub(r"[^A-Za-z0-9._-]+", "_", name)[:80]
        self._caption = escape(printable(caption))
        self._width = round(figure.get_figwidth() * 100)
        self.missing_characters = fit_fonts(figure)
        picture = io.BytesIO()
        figure.savefig(picture, format="png", dpi=_DOTS_PER_INCH)
        self.png = picture.getvalue()

    def html(self) -> str:
        source = f"data:image/png;base64,{base64.b64encode(self.png).decode()}"
        return (
            f'<figure><img width="{self._width}" alt="{self.name}" src="{source}">'
            f"<figcaption>{self._caption}</figcaption></figure>"
        )


Part: TypeAlias = Heading | Text | Table | Plot


def page(title: str, parts: Iterable[Part]) -> str:
    """The whole document."""
    body = "\n".join(part.html() for part in parts)
    return (
        '<!doctype html>\n<html lang="en"><head><meta charset="utf-8">'
        '<meta name="viewport" content="width=device-width, initial-scale=1">'
        f"<title>{escape(title)}</title><style>{_STYLE}</style></head>\n"
        f"<body><h1>{escape(title)}</h1>\n{body}\n</body></html>\n"
    )


def _cells(tag: str, values: Iterable[object], attributes: str = "") -> str:
    return "".join(f"<{tag}{attributes}>{escape(_shown(value))}</{tag}>" for value in values)


def _shown(value: object) -> str:
    if not isinstance(value, float):
        return printable(str(value))
    if pd.isna(value):
        return "\N{EN DASH}"
    return f"{value:,.0f}" if abs(value) >= 100 else f"{value:#.3g}"
