"""A gate on two wires as RXX RYY RZZ between one-wire gates: the KAK decomposition.

In the magic basis one-wire gates are real and orthogonal, and the three rotations are diagonal
(Kraus and Cirac, Physical Review A 63, 062309).
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from cnotopt.circuit.netlist import CNOT, PHASE, H, Op
from cnotopt.passes.numerical.account import Account
from cnotopt.passes.numerical.euler import Bloch, turn_ops, turned
from cnotopt.passes.numerical.matrices import Matrix

_QUARTER = math.pi / 2
_PAULIS = np.array([[[0, 1], [1, 0]], [[0, -1j], [1j, 0]], [[1, 0], [0, -1]]])
_MAGIC = np.array([[1, 1j, 0, 0], [0, 0, 1j, 1], [0, 0, 1j, -1], [1, -1j, 0, 0]]) / math.sqrt(2)
_UNMAGIC = _MAGIC.conj().T
_SIGNS = np.array([np.diag(_UNMAGIC @ np.kron(p, p) @ _MAGIC).real for p in _PAULIS]).round()
_ONE_WIRE_PAULIS = np.array(
    [
        [(_UNMAGIC @ np.kron(p, np.eye(2)) @ _MAGIC).imag for p in _PAULIS],
        [(_UNMAGIC @ np.kron(np.eye(2), p) @ _MAGIC).imag for p in _PAULIS],
    ]
).round()
# Four eigenvalues make six pairs, so one of seven directions tells every pair well apart.
_DIRECTIONS = np.exp(1j * (0.3 + np.arange(7) * math.pi / 7))
_WELL_DIAGONAL = 2e-15


class Kak(NamedTuple):
    """`before` on each wire, then rotations about XX, YY and ZZ by `angles`, then `after`."""

    before: list[Bloch]
    angles: list[float]
    after: list[Bloch]


def kak_of(matrix: Matrix) -> Kak:
    """The decomposition of a unitary, up to its phase, with each angle within pi/2 of 0."""
    magic = _UNMAGIC @ matrix @ _MAGIC
    magic /= np.linalg.det(magic) ** 0.25
    square = magic.T @ magic
    basis = _real_eigenvectors(square)
    halves = np.angle(np.diag(basis.T @ square @ basis)) / 2
    halves[0] -= math.pi * round(halves.sum() / math.pi)  # for determinant 1
    left = (magic @ basis * np.exp(-1j * halves)).real
    kak = Kak(_blochs(basis.T), (_SIGNS @ halves / -2).tolist(), _blochs(left))
    for axis in range(3):
        kak = _less_half_turns(kak, axis, round(kak.angles[axis] / math.pi))
    return kak


def fewest_cnots(kak: Kak, error: float) -> int:
    """How many CNOTs come within about `error`."""
    least, between, most = sorted(map(abs, kak.angles))
    if least + between + most <= 2 * error:
        return 0
    if least + between + abs(_QUARTER - most) <= 2 * error:
        return 1
    return 2 if least <= 2 * error else 3


def rounded(kak: Kak, cnots: int) -> Kak:
    """The nearest gate of so many CNOTs, in the form that `core_ops` takes."""
    small, _, large = sorted(range(3), key=lambda axis: abs(kak.angles[axis]))
    if cnots == 0:
        return kak._replace(angles=[0.0, 0.0, 0.0])
    if cnots == 1:
        kak = _less_half_turns(kak, large, -(kak.angles[large] < 0))
        return _cycled(kak, large)._replace(angles=[_QUARTER, 0.0, 0.0])
    if cnots == 2:
        kak = _cycled(kak, (small - 1) % 3)
        return kak._replace(angles=[kak.angles[0], 0.0, kak.angles[2]])
    return kak


def core_ops(cnots: int, angles: list[float], epsilon: float, account: Account) -> list[Op]:
    """The three rotations in so many CNOTs. A CNOT takes XX to XI, ZZ to IZ and YY to -XZ."""
    a, b, (xx, yy, zz) = 0, 1, angles
    cnot: Op = CNOT, a, b
    if cnots == 0:
        return []
    if cnots == 1:
        return [(H, a, 0), cnot, (PHASE, a, 2), (H, a, 0), (H, b, 0), (PHASE, b, 2), (H, b, 0)]
    rest = [*turn_ops(0, xx, a, epsilon, account), *turn_ops(2, zz, b, epsilon, account), cnot]
    if cnots == 2:
        return [cnot, *rest]
    cnot_then_cz: list[Op] = [(PHASE, b, 6), cnot, (PHASE, b, 2), (PHASE, a, 2)]
    middle = turn_ops(0, -yy, a, epsilon, account)
    return [*cnot_then_cz, *middle, (H, b, 0), cnot, (H, b, 0), *rest]


def _real_eigenvectors(square: Matrix) -> NDArray[np.float64]:
    """For a symmetric unitary, whose real and imaginary parts commute. The determinant is 1."""
    least, best = math.inf, np.eye(4)
    for direction in _DIRECTIONS:
        basis = np.linalg.eigh((square * direction).real)[1]
        rest = np.abs(basis.T @ square @ basis * (1 - np.eye(4))).max()
        if rest < least:
            least, best = rest, basis
        if least < _WELL_DIAGONAL:
            break
    best[:, 0] *= np.sign(np.linalg.det(best))
    return best


def _blochs(orthogonal: NDArray[np.float64]) -> list[Bloch]:
    images = orthogonal @ _ONE_WIRE_PAULIS @ orthogonal.T
    blochs: list[Bloch] = (np.einsum("wiab,wjab->wij", _ONE_WIRE_PAULIS, images) / 4).tolist()
    return blochs


def _less_half_turns(kak: Kak, axis: int, count: int) -> Kak:
    """A turn by pi about XX is an X on each wire."""
    angles = list(kak.angles)
    angles[axis] -= count * math.pi
    before = [turned(each, axis, math.pi) for each in kak.before] if count % 2 else kak.before
    return Kak(before, angles, kak.after)


def _cycled(kak: Kak, first: int) -> Kak:
    """The same gate with its axes renamed in a cycle, so that this one is X."""
    return Kak(
        [each[first:] + each[:first] for each in kak.before],
        kak.angles[first:] + kak.angles[:first],
        [[row[first:] + row[:first] for row in each] for each in kak.after],
    )
