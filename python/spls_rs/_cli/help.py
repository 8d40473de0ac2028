"""``spls help``, and the examples that end each command's help."""

from typing import Annotated, Any

from typer import Argument, Context

_WORKBOOK = "spls example hospital.xlsx"
_FRONT = "spls solve --example --time-limit 1s -o front.json"
# Each list runs as it stands, in an empty folder.
_EXAMPLES = {
    "spls": ["spls solve --example --time-limit 1s -o front.html", "spls help solve"],
    "solve": [
        _FRONT + " -o front.html",
        "spls solve --example --target walking=30000",
        _WORKBOOK,
        "spls solve hospital.xlsx --relocation --time-limit 500ms",
    ],
    "inspect": [_WORKBOOK, "spls inspect hospital.xlsx"],
    "example": [_WORKBOOK, "spls example factory.xlsx --kind blocks"],
    "evaluate": ["spls evaluate --example", _FRONT, "spls evaluate --example --result front.json"],
    "generate": ["spls generate 25 --objectives 3 -o uniform.dat"],
    "pick": [
        _FRONT,
        "spls pick front.json --weights 3:1",
        "spls pick front.json --limit goods=13000 -o chosen.xlsx",
    ],
    "plot": [
        _FRONT,
        'spls plot front.json --weights 75%,25% --title "Ground floor" -o front.html',
        "spls plot front.json --kind side-by-side -o plans.png",
    ],
    "compare": [
        _WORKBOOK,
        "spls compare hospital.xlsx --algorithm solve --algorithm fGPLS --runs 6 "
        "--time-limit 50ms -o study",
    ],
    "walk": ["spls generate 12 --seed 1 -o a.dat", "spls walk a.dat --children 2 --step 8 -o walk"],
    "help": ["spls help pick"],
}


def examples(command: str) -> str:
    """The end of a command's help. The backspace keeps Click from rewrapping it."""
    return "\n  ".join(["\b\nExamples:", *_EXAMPLES[command]])


def help(
    context: Context,
    command: Annotated[str | None, Argument(metavar="COMMAND", help="Default: all.")] = None,
) -> None:
    """Show the commands, or one command's options and examples."""
    root = context.find_root()
    group: Any = root.command
    if command is None:
        print(root.get_help())
    elif command in group.commands:
        group.commands[command].make_context(command, ["--help"], parent=root)
    else:
        raise ValueError(f"{command!r} is not one of the commands: {', '.join(group.commands)}")
