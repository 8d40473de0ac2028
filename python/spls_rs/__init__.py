"""Stochastic Pareto local search for the multi-objective quadratic assignment problem.

>>> import spls_rs as spls
>>> problem = spls.generate_uniform(6, objectives=2, seed=1)
>>> result = spls.solve(problem)
>>> result.stop_reason
'optimal'
"""

from ._archive import Archive
from ._choosing import Layout
from ._custom import PermutationProblem
from ._engine import __version__
from ._indicators import dominates, hypervolume, normalise
from ._instances import generate_structured, generate_uniform, read_instance, write_instance
from ._operators import cycles, distance, mutate, path_mutate
from ._progress import Progress
from ._qap import QAP
from ._result import Result
from ._result_file import load_result
from ._search import SearchInterrupted, gpls, mpls, pls, solve
from ._strategies import Improvement, expected_evaluations, improve

__all__ = [
    "QAP",
    "Archive",
    "Improvement",
    "Layout",
    "PermutationProblem",
    "Progress",
    "Result",
    "SearchInterrupted",
    "__version__",
    "cycles",
    "distance",
    "dominates",
    "expected_evaluations",
    "generate_structured",
    "generate_uniform",
    "gpls",
    "hypervolume",
    "improve",
    "load_result",
    "mpls",
    "mutate",
    "normalise",
    "path_mutate",
    "pls",
    "read_instance",
    "solve",
    "write_instance",
]
