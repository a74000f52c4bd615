"""The S gates of a window of CNOTs, each on a parity of its wires.

They need no visit of their own. S on all seven parities of any three wires is a Pauli, so adding
such sets moves S terms onto parities that the search visits anyway, at best onto a rotation's.
A parity is a Pauli of Zs, and a set of them is a set of `Tables.axis_bits`.
"""

from cnotopt.anneal.tables import Tables
from cnotopt.clifford.letters import LETTER_Z, X_BITS, Z_BITS
from cnotopt.gf2.bits import popcount
from cnotopt.runtime.arrays import Record, Records, Words
from cnotopt.runtime.jit import inline
from cnotopt.runtime.rng import random_word

UNREACHABLE = -1


@inline
def parity_held(x: int, z: int) -> int:
    """The one Pauli of Zs in a wire's plane."""
    return z if not z & X_BITS else x if not x & X_BITS else x ^ z


@inline
def turned(pauli: int, parity: int) -> int:
    """What an S about this parity makes of another Pauli in its plane."""
    return pauli if pauli == parity else pauli ^ parity


@inline
def take_s_term(window: Record, slot: int, pauli: int, tables: Tables) -> None:
    """If a gate's Pauli on this slot has both Xs and Zs, see it as one of Xs after an S."""
    if pauli & X_BITS and pauli & Z_BITS:
        parity = parity_held(window.x[slot], window.z[slot])
        window.x[slot], window.z[slot] = (
            turned(window.x[slot], parity),
            turned(window.z[slot], parity),
        )
        window.s_terms ^= tables.axis_bits[parity]


@inline
def visited_s_terms(window: Record, steps: Records, length: int, tables: Tables, rng: Words) -> int:
    """The fewest S terms that do what the window's do, on parities that these steps visit."""
    if not window.s_terms & ~window.axes:
        return int(window.s_terms)
    visited = 0
    for index in range(length + 1):
        for slot in range(window.slots):
            visited |= tables.axis_bits[tables.paulis[steps[index].state, slot, LETTER_Z]]
    best, fewest, shuffle = UNREACHABLE, 64, random_word(rng) & 31
    for index in range(32):
        terms = window.s_terms ^ tables.s_identities[index ^ shuffle]
        gates = popcount(terms & ~window.axes)
        if not terms & ~visited and gates < fewest:
            best, fewest = terms, gates
    return best
