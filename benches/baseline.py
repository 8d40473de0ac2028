"""Builds and runs baseline.cpp, with `c++` or the compiler that `CXX` names."""

import os
import subprocess
import tempfile
from functools import cache
from pathlib import Path
from typing import NamedTuple

import numpy as np
from common import check_costs

import spls_rs as spls

_BUILD = tempfile.TemporaryDirectory()
# On some processors the native build is the slowest.
_FLAGS = ([], ["-mavx2"], ["-march=native"])


class Run(NamedTuple):
    seconds: float
    swaps: float


def takes(problem):
    """Whether it has two objectives, and matrices of the kind that the program reads."""
    matrices = np.array([problem.distances, *problem.flows])
    is_symmetric = (matrices == matrices.transpose(0, 2, 1)).all()
    has_diagonal = matrices.diagonal(axis1=1, axis2=2).any()
    fits = matrices.dtype.kind == "i" and matrices.min() >= 0 and matrices.max() < 2**31
    return problem.n_objectives == 2 and is_symmetric and not has_diagonal and fits


@cache
def _programs():
    source, built = Path(__file__).with_suffix(".cpp"), []
    for number, flags in enumerate(_FLAGS):
        program = Path(_BUILD.name, f"baseline{number}")
        command = [os.environ.get("CXX", "c++"), "-std=c++17", "-O3", *flags, source, "-o", program]
        if subprocess.run(command, check=not flags, capture_output=bool(flags)).returncode == 0:
            built.append(program)
    return built


def _run(program, problem, *arguments):
    numbers = [problem.size, *problem.distances.flat, *problem.flows.flat]
    command, text = [program, *map(str, arguments)], " ".join(map(str, numbers))
    first, *members = subprocess.check_output(command, input=text, text=True).splitlines()
    front = np.array([line.split() for line in members], np.int64)
    check_costs(problem, front[:, :2], front[:, 2:])
    return Run(*map(float, first.split()[:2]))


@cache
def _fastest(problem: spls.QAP):
    # In turns, so that a slow spell of the machine does not count against one build alone.
    trials = [(_run(p, problem, "mpls", "best", 500_000, 1).seconds, p) for p in _programs() * 8]
    return min(trials)[1]


def run(problem, algorithm, improvement, swaps, seed):
    """With the build that is the fastest on this problem. The front's costs are checked."""
    return _run(_fastest(problem), problem, algorithm, improvement, swaps, seed)
