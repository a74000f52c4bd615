"""Fewer CNOTs in quantum circuits, with no more T gates and no more T-depth.

The names in `__all__` are the public API. Every submodule is private.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from cnotopt.circuit.circuit import Circuit
    from cnotopt.circuit.costs import Costs, costs
    from cnotopt.errors import CnotoptError, InputError, InputWarning, ProofError
    from cnotopt.formats.files import dump, dumps, load, loads
    from cnotopt.pipeline import Result, optimize
    from cnotopt.pipeline.frontier import frontier
    from cnotopt.proof.equality import Verdict, verify
    from cnotopt.synthesis.result import Synthesis
    from cnotopt.synthesis.synthesize import synthesize

__version__ = "0.3.1"

__all__ = [
    "Circuit",
    "CnotoptError",
    "Costs",
    "InputError",
    "InputWarning",
    "ProofError",
    "Result",
    "Synthesis",
    "Verdict",
    "costs",
    "dump",
    "dumps",
    "frontier",
    "load",
    "loads",
    "optimize",
    "synthesize",
    "verify",
]

# Imported on first use, so that reading a file does not pay for importing Numba.
_HOMES = {
    "circuit.circuit": ("Circuit",),
    "circuit.costs": ("Costs", "costs"),
    "proof.equality": ("Verdict", "verify"),
    "errors": ("CnotoptError", "InputError", "InputWarning", "ProofError"),
    "formats.files": ("dump", "dumps", "load", "loads"),
    "pipeline": ("Result", "optimize"),
    "pipeline.frontier": ("frontier",),
    "synthesis.result": ("Synthesis",),
    "synthesis.synthesize": ("synthesize",),
}


def __getattr__(name: str) -> Any:
    for home, names in _HOMES.items():
        if name in names:
            return getattr(import_module(f"{__name__}.{home}"), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
