"""Builds the interactive page: one file that holds the result and the plotting library."""

from __future__ import annotations

import base64
import json
import re
from importlib.resources import files
from typing import Any

import numpy as np
from plotly.offline import get_plotlyjs

from ..._common import display
from ..._engine import MAX_LOCATIONS
from ..._results.choosing import pick
from ..._results.data import ResultData
from ..._results.layout import Layout
from .rooms import rooms
from .style import COLOURS


def page(result: ResultData, layout: Layout | None = None) -> str:
    """The page's HTML. It opens on ``layout``, or else on the knee."""
    assets = files(__package__)
    # With no "<" in the data, a name cannot close its script element.
    data = json.dumps(_data(result, layout or pick(result)), separators=(",", ":"))
    parts = {
        "data": data.replace("<", r"\u003c"),
        "plotly": get_plotlyjs(),
        "script": (assets / "page.js").read_text("utf-8"),
    }
    template = (assets / "page.html").read_text("utf-8")
    return re.sub(r"\{\{(\w+)\}\}", lambda slot: parts[slot[1]], template)


def _data(result: ResultData, layout: Layout) -> dict[str, Any]:
    packed = result.permutations.astype(np.min_scalar_type(result.n_locations - 1))
    packed = packed.astype(packed.dtype.newbyteorder("<"), copy=False)
    data = {
        "title": f"A front of {display.counted(len(result), 'layout')}",
        "run": f"{result.algorithm}, seed {result.seed}, {result.seconds:.1f} s"
        + (", thinned" if result.thinned else ""),
        "objectives": display.objective_titles(result.objective_names, result.maximise),
        # As text, because JavaScript's numbers would round integers past 2^53.
        "costs": [list(map(display.number, column)) for column in result.objectives.T.tolist()],
        "permutations": base64.b64encode(packed.tobytes()).decode(),
        "bytesPerLocation": packed.itemsize,
        "size": packed.shape[1],
        "facilities": result.facility_names,
        "locations": result.location_names,
        "chosen": layout.index,
        "colours": COLOURS,
        "plan": None,
    }
    if result.coordinates is not None and result.n_locations > MAX_LOCATIONS:
        data["run"] = f"{data['run']}. There are too many locations for a floor plan."
    elif result.coordinates is not None:
        plan = rooms(result.coordinates)
        data["plan"] = {
            "corners": ((plan.centres - plan.size / 2) / plan.site).tolist(),
            "locations": plan.locations,
            "size": (plan.size / plan.site).tolist(),
            "aspect": float(plan.site[0] / plan.site[1]),
        }
    return data
