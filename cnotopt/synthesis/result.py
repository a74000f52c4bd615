"""What a synthesis method returns."""

from collections.abc import Iterable
from typing import NamedTuple

from cnotopt.runtime.arrays import Ints


class Synthesis(NamedTuple):
    """A CNOT circuit for a matrix."""

    cnots: Ints  # (k, 2): control and target, in circuit order
    permutation: Ints  # row i of the matrix ends on wire permutation[i]
    method: str = ""  # the method that found it


def shortest(results: Iterable[Synthesis | None]) -> Synthesis | None:
    """The first result with the fewest CNOTs, or None if there is none."""
    return min(filter(None, results), key=lambda found: len(found.cnots), default=None)
