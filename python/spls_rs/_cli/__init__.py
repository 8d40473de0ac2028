"""The ``spls`` command."""

from __future__ import annotations

import functools
import warnings
from collections.abc import Callable, Sequence
from typing import Annotated, Any

import typer

from .._common.errors import InfeasibleError
from .._common.extras import MissingExtraError
from .._engine import __version__
from . import evaluate, example, generate, inspect, lab, pick, plot, solve
from .help import examples, help
from .terminal import BAD_INPUT, INFEASIBLE, INTERRUPTED, described, forgiving_streams, note

_COMMANDS = (
    solve.solve,
    inspect.inspect,
    example.example,
    evaluate.evaluate,
    generate.generate,
    pick.pick,
    plot.plot,
    lab.compare,
    lab.walk,
    help,
)


def main(arguments: Sequence[str] | None = None) -> None:
    """Runs the command line, and exits with one of the statuses in ``terminal``, or with 0."""
    with forgiving_streams():
        _app()(args=arguments, prog_name="spls")


def _app() -> typer.Typer:
    app = typer.Typer(
        callback=_options,
        epilog=examples("spls"),
        add_completion=False,
        no_args_is_help=True,
        rich_markup_mode=None,
        pretty_exceptions_enable=False,
        context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
    )
    for command in _COMMANDS:
        app.command(epilog=examples(command.__name__))(_guarded(command))
    return app


def _show_version(asked: bool) -> None:
    if asked:
        print(f"spls {__version__}")
        raise typer.Exit


def _options(
    version: Annotated[
        bool,
        typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version."),
    ] = False,
) -> None:
    """Find the best trade-offs in a multi-objective layout problem, and choose among them."""


def _guarded(command: Callable[..., None]) -> Callable[..., None]:
    """``command``, with failures and warnings turned into one message each."""

    @functools.wraps(command)
    def run(**options: Any) -> None:
        try:
            with warnings.catch_warnings():
                warnings.showwarning = lambda message, *_, **__: note(f"Warning: {message}")
                command(**options)
        except KeyboardInterrupt:
            note("Interrupted.")
            raise typer.Exit(INTERRUPTED) from None
        except (ValueError, OSError, MissingExtraError, MemoryError) as error:
            note(f"Error: {described(error)}")
            raise typer.Exit(
                INFEASIBLE if isinstance(error, InfeasibleError) else BAD_INPUT
            ) from None

    return run
