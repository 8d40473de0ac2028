"""Optional dependencies, which are imported on use."""

from importlib.util import find_spec


class MissingExtraError(ImportError):
    """A feature needs a package that the base install leaves out."""


def require(extra: str, *modules: str) -> None:
    """Raises an error that names the install command unless every module can be imported."""
    for module in modules:
        if find_spec(module) is None:
            raise MissingExtraError(
                f"this needs {module}, which is in the '{extra}' extra: "
                f'install it with  pip install "spls-rs[{extra}]"',
                name=module,
            )
