"""Builds the interactive page: one file that holds the result, the scripts and Plotly."""

from __future__ import annotations

import base64
import json
import re
import shlex
from importlib.resources import files
from typing import Any

import numpy as np
from plotly.offline import get_plotlyjs

from ..._common import arguments as check
from ..._common import display
from ..._common.arguments import Costs, Indices, PerObjective
from ..._engine import MAX_LOCATIONS
from ..._problems.sizes import Floor, Row
from ..._problems.snapshot import MOST_NUMBERS
from ..._results.choosing import pick
from ..._results.data import ResultData
from ..._results.layout import Layout
from .. import captions, marks
from ..plots.style import COLOURS
from ..rooms import plan_of
from ..tables import csv_cell

# They share one scope, and each uses only those before it.
_SCRIPTS = (
    *("data", "text", "model", "choosing", "chart", "fitting", "plan", "sizes", "dragging"),
    *("details", "narrowing", "main"),
)


def page(
    result: ResultData,
    layout: Layout | None = None,
    weights: PerObjective | None = None,
    limits: PerObjective | None = None,
) -> str:
    """The page's HTML. It opens on ``layout`` or the knee, with these weights and limits."""
    assets = files(__package__)
    data = _data(result, layout)
    data["weights"], data["limits"] = (_filled_in(result, given) for given in (weights, limits))
    parts = {
        # With no "<" in the data, a name cannot close its script element.
        "data": json.dumps(data, separators=(",", ":")).replace("<", r"\u003c"),
        "style": (assets / "page.css").read_text("utf-8"),
        "plotly": get_plotlyjs(),
        "script": "\n".join((assets / f"{name}.js").read_text("utf-8") for name in _SCRIPTS),
    }
    template = (assets / "page.html").read_text("utf-8")
    return re.sub(r"\{\{(\w+)\}\}", lambda slot: parts[slot[1]], template)


def _filled_in(result: ResultData, given: PerObjective | None) -> list[str]:
    labels = display.objective_labels(result.objective_names, len(result.maximise))
    found = check.by_objective(given, "the page", labels) if given else {}
    return [str(found.get(k, "")) for k in range(len(labels))]


def _as_text(costs: Costs) -> list[str]:
    """JavaScript's numbers would round integers past 2^53."""
    return list(map(repr, costs.tolist()))


def _data(result: ResultData, layout: Layout | None) -> dict[str, Any]:
    knee = pick(result)
    packed = _places(result).astype(np.min_scalar_type(result.n_locations - 1))
    packed = packed.astype(packed.dtype.newbyteorder("<"), copy=False)
    today = None
    if result.current is not None and result.current_objectives is not None:
        today = {"places": result.current.tolist(), "costs": _as_text(result.current_objectives)}
    names = (result.facility_names, result.location_names)
    return {
        "title": captions.title(result),
        "run": _run(result),
        "objectives": [
            {**scale._asdict(), "title": scale.title, "direction": scale.direction, "key": key}
            for scale, key in zip(captions.scales(result), _keys(result), strict=True)
        ],
        "isInteger": result.objectives.dtype.kind == "i",
        "costs": list(map(_as_text, result.objectives.T)),
        "permutations": base64.b64encode(packed.tobytes()).decode(),
        "bytesPerLocation": packed.itemsize,
        "size": result._facilities,
        "locationCount": result.n_locations,
        "facilities": result.facility_names,
        "locations": result.location_names,
        "csvCells": [own and list(map(csv_cell, own)) for own in names],
        "chosen": (layout or knee).index,
        "knee": knee.index,
        "today": today,
        "pins": list(marks.pins_of(result).items()),
        "colours": COLOURS,
        **_plan(result),
        **_model(result),
    }


def _places(result: ResultData) -> Indices:
    """Each facility's location. A floor has none, so its facilities stand for their rectangles."""
    if isinstance(result._sizes, Floor):
        return np.tile(np.arange(len(result._sizes)), (len(result), 1))
    return result.permutations.argsort(axis=1) if result._sizes else result.permutations


def _keys(result: ResultData) -> list[str]:
    """How the command line is told each objective: by number, unless that could be a name."""
    names = result.objective_names or ()
    if any("".join(name.split()).isdecimal() for name in names):
        return list(map(shlex.quote, names))
    return [str(k + 1) for k in range(len(result.maximise))]


def _run(result: ResultData) -> str:
    proof = "Proven optimal" if result.stop_reason == "optimal" else "The best found"
    return (
        f"{proof} by spls-rs ({result.algorithm}, seed {result.seed}, {result.seconds:.1f} s)."
        + " Some layouts were dropped to keep the front small." * result.thinned
    )


def _plan(result: ResultData) -> dict[str, Any]:
    lines, sizes = marks.flow_lines(result), result._sizes
    flows = {"lines": lines, "overview": marks.overview(lines), "styles": marks.STYLES}
    if isinstance(sizes, Row):
        return {"plan": None, "flows": flows, "sizes": {"lengths": sizes.lengths.tolist()}}
    if isinstance(sizes, Floor):
        packed = base64.b64encode(sizes.rectangles(result.permutations).astype("<f8").tobytes())
        floor = {"width": sizes.width, "height": sizes.height, "rectangles": packed.decode()}
        return {"plan": None, "flows": flows, "sizes": floor}
    if result.coordinates is None:
        return {
            "plan": None,
            "noPlan": "There is no floor plan: the locations have no coordinates.",
        }
    if result.n_locations > MAX_LOCATIONS:
        return {"plan": None, "noPlan": "There are too many locations for a floor plan."}
    plan = plan_of(result.coordinates, result.floors)
    floors = [floor._asdict() | {"boxes": floor.boxes.round(4).tolist()} for floor in plan.floors]
    return {"plan": plan._asdict() | {"floors": floors}, "flows": flows}


def _model(result: ResultData) -> dict[str, Any]:
    if result._sizes is not None:
        reason = f"that is for rooms, and this is {result._sizes.KIND}"
    elif result._snapshot is None:
        reason = "this result does not hold its problem"
    elif (model := result._snapshot["model"]) is None:
        reason = f"the problem is too large to embed in it (over {MOST_NUMBERS:,} numbers)"
    else:
        # As text, so that integers past 2^53 can stay exact.
        exact = json.loads(json.dumps(model), parse_int=lambda x: x if len(x) > 15 else int(x))
        return {"model": exact}
    return {"model": None, "noModel": f"This page cannot score changes of your own: {reason}."}
