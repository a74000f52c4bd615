"""A circuit for the inverse or the transpose of a matrix is as good as one for the matrix.

Reversing a circuit inverts its matrix; turning every CNOT round inverts and transposes it.
Each variant undoes itself, so the same name leads there and back.
"""

from cnotopt.gf2.inverse import inverse
from cnotopt.runtime.arrays import Bits
from cnotopt.synthesis.result import Synthesis


def vary_matrix(matrix: Bits, variant: str) -> Bits:
    """The matrix, its inverse, its transpose or both."""
    if "inverse" in variant:
        matrix = inverse(matrix)
    return matrix.T if "transpose" in variant else matrix


def vary_circuit(found: Synthesis, variant: str) -> Synthesis:
    """The circuit for that variant of the matrix which `found` implements."""
    cnots, permutation, method = found
    if variant in ("inverse", "transpose"):
        permutation = permutation.argsort()
        cnots = permutation[cnots[::-1]]
    return Synthesis(cnots[:, ::-1] if "transpose" in variant else cnots, permutation, method)
