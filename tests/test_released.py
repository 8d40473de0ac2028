"""What a release offered keeps working: its names, arguments, flags and pickles.

At each release, `python tests/test_released.py` records its names, and adds a pickle.
"""

import dataclasses
import inspect
import json
import pickle
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import typer

import spls_rs as spls
from spls_rs import _cli, lab, testing

FIXTURES = Path(__file__).parent / "fixtures"
NAMES = FIXTURES / "released-names.json"


def parameters(function):
    """Each as its name, its kind and its default."""
    try:
        found = inspect.signature(function).parameters.values()
    except (TypeError, ValueError):
        return []
    return [[p.name, p.kind.name, None if p.default is p.empty else repr(p.default)] for p in found]


def python_names():
    found = {}
    for module in (spls, lab, testing):
        for name in module.__all__:
            item, path = getattr(module, name), f"{module.__name__}.{name}"
            found[path] = parameters(item)
            if not inspect.isclass(item):
                continue
            ours = [base for base in item.__mro__ if base.__module__.startswith("spls_rs")]
            members = {member for base in ours for member in vars(base)}
            members |= (
                {f.name for f in dataclasses.fields(item)}
                if dataclasses.is_dataclass(item)
                else set()
            )
            for member in sorted(member for member in members if not member.startswith("_")):
                found[f"{path}.{member}"] = parameters(getattr(item, member, None))
    return found


def flags():
    """Each command's flags, with how many values each takes."""
    commands = typer.main.get_command(_cli._app()).commands
    return {
        name: {
            flag: 0 if getattr(option, "is_flag", False) else option.nargs
            for option in command.params
            for flag in (*option.opts, *option.secondary_opts)
        }
        for name, command in commands.items()
    }


def test_every_released_call_still_fits():
    today = python_names()
    for name, before in json.loads(NAMES.read_text())["python"].items():
        assert name in today
        now = today[name]
        assert [p for p in before if p not in now] == [], name
        in_order = [p for p in before if p[1] != "KEYWORD_ONLY"]
        assert now[: len(in_order)] == in_order, name
        assert all(p in before or p[2] is not None for p in now), f"{name} needs a new argument"


def test_every_released_flag_is_still_taken():
    today = flags()
    for command, before in json.loads(NAMES.read_text())["flags"].items():
        assert before.items() <= today[command].items(), command


def one_of_everything():
    problem = spls.QAP(
        [[0, 2, 5], [2, 0, 4], [5, 4, 0]],
        {"Walk": [[0, 3], [1, 0]], "Noise": [[0, 1], [0, 0]]},
        maximise=[False, True],
        fixed={"a": "z"},
        facility_names=["a", "b"],
        location_names=["x", "y", "z"],
    )
    result, archive, small = spls.solve(problem), spls.Archive(), spls.generate_uniform(6, seed=3)
    archive.add([1, 2], [1, 0])
    quiet = {"seed": 1, "progress": False, "jobs": 1}
    return {
        "problem": problem,
        "function": spls.PermutationProblem(3, np.cumsum),
        "result": result,
        "layout": result.pick(),
        "archive": archive,
        "progress": spls.Progress(0.5, 4, 3, 2, 1),
        "improvement": spls.improve(small, range(6), improvement="best"),
        "interruption": spls.SearchInterrupted(result),
        "comparison": lab.compare(small, ["fMPLS", "fGPLS"], runs=2, max_swaps=99, **quiet),
        "dynamics": lab.dynamics(small, "fGPLS", runs=1, restarts=3, **quiet),
        "walk": lab.random_walk(small, children=2, **quiet),
        "by name": {
            name: getattr(module, name)
            for module in (spls, lab)
            for name in module.__all__
            if callable(getattr(module, name))
        },
    }


@pytest.mark.skipif(int(pd.__version__[0]) < 3, reason="older pandas cannot load its tables")
@pytest.mark.parametrize("path", sorted(FIXTURES.glob("released-*.pickle")), ids=lambda p: p.stem)
def test_a_released_pickle_loads_whole(path):
    old, new = pickle.loads(path.read_bytes()), one_of_everything()
    assert {name: type(item) for name, item in old.items()} == {n: type(new[n]) for n in old}
    assert old["by name"].items() <= new["by name"].items()
    assert spls.solve(old["problem"]).pick().assignment == old["layout"].assignment
    assert spls.solve(old["function"]).objectives.tolist() == [[0, 1, 3]]
    for result in (old["result"], old["interruption"].result):
        assert result.to_pandas().equals(new["result"].to_pandas())
    assert old["archive"].objectives.tolist() == [[1, 2]] and old["progress"] == new["progress"]
    assert old["improvement"].evaluated == 15
    assert len(old["comparison"].runs) == 4 and len(old["dynamics"].steps) == 2
    assert len(old["walk"].children) == len(new["walk"].children) > 0


if __name__ == "__main__":
    entries = {"python": python_names(), "flags": flags()}
    parts = (
        f'"{kind}": {{\n' + ",\n".join(f' "{k}": {json.dumps(v)}' for k, v in part.items()) + "\n}"
        for kind, part in entries.items()
    )
    NAMES.write_text("{" + ",\n".join(parts) + "}\n")
    number = len(list(FIXTURES.glob("released-*.pickle"))) + 1
    (FIXTURES / f"released-{number}.pickle").write_bytes(pickle.dumps(one_of_everything(), 4))
