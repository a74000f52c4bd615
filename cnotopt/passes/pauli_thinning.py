"""Writing a circuit's Paulis as few gates.

Any X or Z can be pushed to the end, where it is some Pauli on all the wires: its image. The
circuit's Paulis can be traded for any others whose images have the same sum. A Z beside an S is
free, since it only makes an S†; what those cannot make up is covered greedily by single gates.
"""

from itertools import count

import numpy as np

from cnotopt.circuit.netlist import CNOT, PHASE, ROTATION, H, X
from cnotopt.clifford.frame import identity_frame
from cnotopt.clifford.ops import Ops, wall_ops
from cnotopt.clifford.pauli_strings import vectors_of
from cnotopt.clifford.paulis import POWER, Paulis
from cnotopt.clifford.rotation_form import rotation_form
from cnotopt.gf2.basis import Basis
from cnotopt.gf2.ones import ones
from cnotopt.runtime.arrays import Ints, Mask

_MOST_WORK = 1_000_000  # ops times wires; it sets how far back from the end to look


def thin_paulis(ops: Ops, width: int) -> Ops:
    """Equal ops, up to a global phase, with few Paulis after the last wall."""
    after_walls = int(np.flatnonzero(wall_ops(ops)).max(initial=-1)) + 1
    start = max(after_walls, len(ops) - _MOST_WORK // max(width, 50))
    if start == len(ops):
        return ops
    tail = ops[start:].copy()
    codes, arguments = tail[:, 0], tail[:, 2]
    # Before op k are two sites for a Pauli: 2k for an X, and 2k + 1 for a Z.
    images = _images(tail, width)
    has_z = (codes == PHASE) & (arguments >= 3) & (arguments <= 5)
    pushed = np.stack([codes == X, has_z], axis=1).ravel()
    (owed,) = vectors_of(np.bitwise_xor.reduce(images[pushed], keepdims=True), width)

    beside_s = np.flatnonzero((codes == PHASE) & (arguments & 3 == 2))
    span, free = _span(images, 2 * beside_s[::-1] + 1, width)
    singles = _single_gates(tail, images, width, span, span.reduced(owed)[0])
    for image in singles.values():
        owed ^= image
    flipped = np.array([free[index] for index in ones(span.reduced(owed)[1])], np.int64)
    sites = np.array(sorted(singles), np.int64)
    pushed[flipped] ^= True
    pushed[sites[sites < len(pushed)]] ^= True
    arguments[np.concatenate([np.flatnonzero(has_z), flipped // 2])] ^= 4
    return np.concatenate([ops[:start], _traded(tail, images, pushed, sites)])


def _site_wires(ops: Ops) -> Ints:
    """A CNOT changes the images of X on its control and of Z on its target, so those are tried."""
    return np.stack([ops[:, 1], np.where(ops[:, 0] == CNOT, ops[:, 2], ops[:, 1])], axis=1)


def _images(ops: Ops, width: int) -> Paulis:
    """Each site's image: the axis of a rotation put there, in the CNOTs and Hs run backwards."""
    probed = np.zeros((len(ops), 5, 3), np.int64)
    probed[:, :, 0] = PHASE, ROTATION, H, ROTATION, H
    probed[:, 1:, 1] = _site_wires(ops)[:, [1, 0, 0, 0]]
    acts = (ops[:, 0] == CNOT) | (ops[:, 0] == H)
    probed[acts, 0] = ops[acts]
    return rotation_form(probed[::-1].copy().reshape(-1, 3), width)[0].axes[::-1]


def _span(images: Paulis, sites: Ints, width: int) -> tuple[Basis, list[int]]:
    """A basis of these sites' images, the first that will do, and the sites of its members."""
    span, members = Basis(), list[int]()
    for site, image in zip(sites.tolist(), vectors_of(images[sites], width), strict=True):
        if len(span) < 2 * width and span.add(image) >> len(members):
            members.append(site)
    return span, members


def _single_gates(
    ops: Ops, images: Paulis, width: int, span: Basis, remainder: int
) -> dict[int, int]:
    """A few sites, with their images, that make up what the free choices leave.

    Past the ops' own sites come those at the end, an X and a Z for each wire.
    """
    if not remainder:
        return {}
    latest = dict(zip(vectors_of(identity_frame(width), width), count(len(images))))
    sites = np.flatnonzero(np.repeat(ops[:, 0] == CNOT, 2))[::-1]
    for site, image in zip(sites.tolist(), vectors_of(images[sites], width), strict=True):
        latest.setdefault(image, site)
    chosen: set[int] = set()
    for image in _cover(remainder, {span.reduced(image)[0]: image for image in latest}):
        chosen ^= {image}
    return {latest[image]: image for image in chosen}


def _cover(remainder: int, images: dict[int, int]) -> list[int]:
    """Images whose remainders sum to this one. Every single bit is one of those."""
    chosen = []
    useful = [each for each in images if (each ^ remainder).bit_count() < remainder.bit_count()]
    while remainder:
        best = min(useful, key=lambda each: (each ^ remainder).bit_count())
        chosen.append(images[best])
        remainder ^= best
        useful = [each for each in useful if each & remainder] + [remainder & -remainder]
    return chosen


def _traded(ops: Ops, images: Paulis, pushed: Mask, sites: Ints) -> Ops:
    """The ops without their Xs, with Paulis at these sites, once the `pushed` ones have passed.

    A turn about Z is reversed if the sum of the images pushed so far anticommutes with its own.
    """
    passing = np.bitwise_xor.accumulate(images[:, :POWER] * pushed[:, None])[1::2]
    z_then_x = np.roll(images[1::2, :POWER], images.shape[1] // 2, axis=1)
    crossings = np.bitwise_xor.reduce(passing & z_then_x, axis=1)
    is_reversed = np.unpackbits(crossings.view(np.uint8)).reshape(-1, 64).sum(axis=1) % 2 == 1
    codes, arguments = ops[:, 0], ops[:, 2]
    arguments[is_reversed & (codes == ROTATION)] ^= -1
    phases = is_reversed & (codes == PHASE)
    arguments[phases] = -arguments[phases] % 8

    places, is_z = np.divmod(sites, 2)
    wires, inner = places - len(ops), places < len(ops)
    wires[inner] = _site_wires(ops).ravel()[sites[inner]]
    paulis = np.stack([np.where(is_z, PHASE, X), wires, 4 * is_z], axis=1)
    ops[codes == X, ::2] = PHASE, 0
    ops = np.insert(ops, np.minimum(places, len(ops)), paulis, axis=0)
    return np.asarray(ops[(ops[:, 0] != PHASE) | (ops[:, 2] != 0)])
