"""The methods and the values of their options. Imports neither NumPy nor Numba, for --help."""

from typing import NamedTuple


class Method(NamedTuple):
    """What is known of a method without loading it."""

    module: str  # in cnotopt.synthesis.methods
    options: tuple[str, ...] = ()  # the fields of `Options` that it reads
    most_wires: int | None = None
    symmetric: bool = False  # whether it treats a matrix, its inverse and its transpose alike


METHODS = {
    "gauss": Method("gauss"),
    "pmh": Method("pmh", ("section",)),
    "greedy-ge": Method("greedy_ge", ("lu",)),
    "syndrome-isd": Method("syndrome_isd", ("lu", "tries")),
    "greedy": Method("greedy", ("cost", "tries"), most_wires=2048),
    "beam": Method("beam", ("width",), most_wires=2048, symmetric=True),
    "exact": Method("exact", most_wires=5, symmetric=True),
}
METHOD_NAMES = ("auto", *METHODS)

LU_STRATEGIES = ("direct", "standard", "sparse", "cost")
COST_FUNCTIONS = ("h_sum", "h_prod", "H_sum", "H_prod")
VARIANTS = ("plain", "inverse", "transpose", "inverse-transpose")
