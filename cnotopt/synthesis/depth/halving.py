"""A dense matrix on n wires in depth about n, by halving its triangular factors.

The two halves of a factor run side by side. What the first half adds to the second is a set of
CNOTs that all commute, and so pack into about as many layers as the busiest wire has gates. This is
the plainest form of DaCSynth (de Brugière et al., arXiv:2201.06380).
"""

import numpy as np

from cnotopt.gf2.bits import pack, unpack
from cnotopt.gf2.elimination import inverse
from cnotopt.gf2.product import product
from cnotopt.runtime.arrays import Bits, Ints
from cnotopt.synthesis.result import Synthesis
from cnotopt.synthesis.task import MatrixTask
from cnotopt.synthesis.triangular import by_lu


def by_halving(task: MatrixTask) -> Synthesis:
    """A circuit up to a permutation. It is shallow only once it has been scheduled."""
    return by_lu(task, "standard", _build_lower)


def _build_lower(lower: Bits) -> Ints:
    size, half = len(lower), len(lower) // 2
    first, between, second = lower[:half, :half], lower[half:, :half], lower[half:, half:]
    if np.count_nonzero(lower) == size:
        return np.empty((0, 2), np.int64)
    targets, controls = np.nonzero(unpack(product(pack(between), pack(inverse(first))), half))
    by_diagonals = np.argsort((targets - controls) % (size - half), kind="stable")
    across = np.column_stack((controls, half + targets))[by_diagonals]
    return np.concatenate((_build_lower(first), half + _build_lower(second), across))
