"""Turns names such as ``fGPLS(alpha=0.2)``, and users' functions, into things to run."""

from __future__ import annotations

import ast
import inspect
from collections.abc import Callable, Iterable, Mapping
from functools import partial
from typing import Any, NamedTuple, TypeAlias

from ..._common import arguments as check
from ..._problems.custom import PermutationProblem
from ..._problems.dispatch import Problem
from ..._problems.generators import generate_uniform
from ..._search.searches import gpls, mpls, pls, solve
from .executors import stop_if_abandoned
from .study import Record

Choice: TypeAlias = str | Callable[..., Any]
Algorithms: TypeAlias = Choice | Iterable[Choice] | Mapping[str, Choice]

PAPER_ALGORITHMS = ("bMPLS", "fMPLS", "nMPLS", "bGPLS", "fGPLS", "nGPLS")

_STRATEGIES = {"b": "best", "f": "first", "n": "neutral", "h": "hypervolume"}
_SEARCHES: dict[str, tuple[Callable[..., Any], tuple[str, ...]]] = {
    "solve": (solve, ("threads", "max_front")),
    "pls": (pls, ()),
    "mpls": (mpls, ("deactivation",)),
    "gpls": (gpls, ("deactivation", "alpha", "initial_restarts", "q_range")),
}


class Algorithm(NamedTuple):
    """One of our searches with its options, or else a user's function."""

    name: str
    search: str | None
    options: Record
    function: Callable[..., Any] | None = None

    def run(self, problem: Problem, **budget: Any) -> Any:
        """Whatever the search or the function returns."""
        if self.function is not None:
            return self.function(problem, **budget)
        assert self.search is not None
        search = _SEARCHES[self.search][0]
        return search(problem, **self.options, **budget, callback=stop_if_abandoned)

    def calls_python(self, problem: Problem) -> bool:
        """Whether a run executes the user's code."""
        return self.function is not None or isinstance(problem, PermutationProblem)

    def described(self) -> Record:
        """What a study folder keeps of it."""
        return {"name": self.name, "search": self.search, "options": self.options}


def named_algorithms(algorithms: Any) -> list[Algorithm]:
    """The algorithms, checked. A mapping's keys rename them."""
    if isinstance(algorithms, Mapping):
        found = [_algorithm(item)._replace(name=str(name)) for name, item in algorithms.items()]
    else:
        several = isinstance(algorithms, Iterable) and not isinstance(algorithms, str)
        found = [_algorithm(item) for item in (algorithms if several else [algorithms])]
    check.names([algorithm.name for algorithm in found], "algorithms", len(found))
    return found


def _algorithm(choice: object) -> Algorithm:
    if isinstance(choice, str):
        return _parsed(choice.strip())
    if not callable(choice):
        raise ValueError(f"an algorithm must be a name or a function, not {choice!r}")
    inner = choice.func if isinstance(choice, partial) else choice
    name = getattr(inner, "__name__", type(inner).__name__)
    try:
        inspect.signature(choice).bind(None, seed=0, max_swaps=None, time_limit=None)
    except TypeError:
        raise ValueError(
            f"the function {name} must take (problem, *, seed, max_swaps, time_limit)"
        ) from None
    except ValueError:
        pass  # A compiled function may have no signature to check.
    bound = choice.keywords if isinstance(choice, partial) else {}
    plain = {key: value for key, value in bound.items() if isinstance(value, int | float | str)}
    return Algorithm(name, None, plain | {"function": name}, choice)


def _parsed(text: str) -> Algorithm:
    base, bracket, rest = text.partition("(")
    base = base.strip()
    options: Record
    if base == "solve":
        # The study's runs already fill the cores.
        search, options = base, {"threads": 1}
    elif base[:1] in _STRATEGIES and base[1:] in ("PLS", "MPLS", "GPLS"):
        search, options = base[1:].lower(), {"improvement": _STRATEGIES[base[0]]}
    else:
        raise ValueError(
            f"unknown algorithm {text!r}: use solve, or b, f, n or h followed by MPLS, GPLS or "
            "PLS, as in fGPLS"
        )
    given = _keywords(text, rest) if bracket else {}
    allowed = _SEARCHES[search][1]
    for option in given.keys() - allowed:
        raise ValueError(f"{base} has no option {option!r}; it has {', '.join(allowed) or 'none'}")
    algorithm = Algorithm(text, search, options | given)
    try:
        # A bad value is refused here, rather than by every run of the study.
        size = max(3, _largest_q(given.get("q_range")))
        algorithm.run(generate_uniform(size, seed=0), max_swaps=1, seed=0)
    except ValueError as error:
        raise ValueError(f"{text}: {error}") from None
    return algorithm


def _largest_q(q_range: Any) -> int:
    return 0 if q_range is None else check.whole(check.pair(q_range, "q_range")[1], "q_range")


def _keywords(text: str, rest: str) -> Record:
    try:
        call = ast.parse(f"f({rest}", mode="eval").body
        if isinstance(call, ast.Call) and isinstance(call.func, ast.Name) and not call.args:
            values = {str(word.arg): ast.literal_eval(word.value) for word in call.keywords}
            if all(isinstance(value, int | float | tuple) for value in values.values()):
                return values
    except (SyntaxError, ValueError, TypeError, RecursionError, MemoryError):
        pass
    raise ValueError(f"cannot read {text!r}: write options as in fGPLS(deactivation=False)")
