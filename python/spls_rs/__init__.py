"""Stochastic Pareto local search for the multi-objective quadratic assignment problem.

>>> import spls_rs as spls
>>> problem = spls.generate_uniform(6, objectives=2, seed=1)
>>> result = spls.solve(problem)
>>> result.stop_reason
'optimal'
"""

from ._common.errors import InfeasibleError
from ._common.moved import redirect as _redirect
from ._engine import __version__
from ._problems.blocks import BlockLayout
from ._problems.custom import PermutationProblem
from ._problems.generators import generate_structured, generate_uniform
from ._problems.infeasible import Infeasible
from ._problems.qap import QAP
from ._problems.row import RowLayout
from ._problems.rules import Apart, Linked, Near
from ._problems.sites import Hierarchy, Points
from ._problems.terms import Relocation, Term
from ._readers.instances import read_instance, write_instance
from ._result import Result, load_result
from ._results.indicators import dominates, hypervolume, normalise
from ._results.layout import Layout
from ._search.archive import Archive
from ._search.operators import cycles, distance, mutate, path_mutate
from ._search.progress import Progress
from ._search.running import SearchInterrupted
from ._search.scipy_call import quadratic_assignment
from ._search.searches import gpls, mpls, pls, solve
from ._search.strategies import Improvement, expected_evaluations, improve

_redirect(__name__, "_archive _choosing _custom _indicators _instances _operators _progress")
_redirect(__name__, "_qap _result_file _strategies")

__all__ = [
    "QAP",
    "Apart",
    "Archive",
    "BlockLayout",
    "Hierarchy",
    "Improvement",
    "Infeasible",
    "InfeasibleError",
    "Layout",
    "Linked",
    "Near",
    "PermutationProblem",
    "Points",
    "Progress",
    "Relocation",
    "Result",
    "RowLayout",
    "SearchInterrupted",
    "Term",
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
    "quadratic_assignment",
    "read_instance",
    "solve",
    "write_instance",
]
