"""The six one-wire Cliffords up to Paulis, which lie on the links between gates.

A Clifford is the letter that the wire's new X was before it, plus four times the letter that its
new Z was. Unlike `circuit.one_wire_cliffords`, it has no signs, and fits in four bits.
"""

from itertools import product

import numpy as np

from cnotopt.clifford.letters import LETTER_X, LETTER_Y, LETTER_Z, pauli_of
from cnotopt.runtime.jit import inline

IDENTITY = LETTER_X | LETTER_Z << 2
HADAMARD = LETTER_Z | LETTER_X << 2
PHASE_GATE = LETTER_Y | LETTER_Z << 2


@inline
def then(first: int, second: int) -> int:
    """One Clifford followed by another."""
    x, z = first & 3, first >> 2
    return pauli_of(second & 3, x, z) | pauli_of(second >> 2, x, z) << 2


def _spellings() -> dict[int, tuple[int, int, int]]:
    """How many S, H and S gates in turn make each Clifford."""
    spellings: dict[int, tuple[int, int, int]] = {}
    for hadamards, after, before in product(range(2), repeat=3):
        clifford = IDENTITY
        for gate in [PHASE_GATE] * before + [HADAMARD] * hadamards + [PHASE_GATE] * after:
            clifford = then(clifford, gate)
        spellings.setdefault(clifford, (before, hadamards, after))
    return spellings


SPELLING = np.array([_spellings().get(clifford, (0, 0, 0)) for clifford in range(16)])
_INVERSES = sum(
    inverse << 4 * clifford
    for clifford, inverse in product(_spellings(), repeat=2)
    if then(clifford, inverse) == IDENTITY
)
# By whether a rotation comes before and after: it takes an S beside it into its own angle.
_GATES = np.array(
    [
        [
            h + (first and not before and (h or not after)) + (last and not after)
            for first, h, last in SPELLING.tolist()
        ]
        for before, after in product(range(2), repeat=2)
    ],
    dtype=np.int8,
).ravel()


@inline
def inverse(clifford: int) -> int:
    """The Clifford that undoes this one."""
    return _INVERSES >> 4 * clifford & 15


@inline
def gate_count(clifford: int, after_rotation: int, before_rotation: int) -> int:
    """How many H and S gates the Clifford takes, given whether its neighbours are rotations."""
    return int(_GATES[after_rotation << 5 | before_rotation << 4 | clifford])
