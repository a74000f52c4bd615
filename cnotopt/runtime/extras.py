"""Optional dependencies, and what to tell someone who lacks one."""

from importlib.util import find_spec

from cnotopt.errors import InputError


def require(module: str, extra: str, purpose: str, error: type[Exception] = InputError) -> None:
    """Raise an error that names the extra to install, unless `module` can be imported."""
    if find_spec(module) is None:
        raise error(
            f"{purpose} needs {module}, which comes with the {extra} extra. "
            f'In the folder of cnotopt\'s source, run: pip install ".[{extra}]"'
        )
