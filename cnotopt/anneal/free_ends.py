"""The freedoms of the circuit's ends, for a window that reaches one.

Such a window has a set of goals: its own Clifford, followed by any gates that the ends do not
notice. Each try draws one of them at random, and the search then goes on as for any window.
"""

from cnotopt.anneal.front import END, Front
from cnotopt.anneal.tables import Tables
from cnotopt.anneal.window import pick
from cnotopt.clifford.letters import LETTER_Z, X_BITS, Z_BITS, pauli_of
from cnotopt.runtime.arrays import Record
from cnotopt.runtime.jit import inline
from cnotopt.runtime.rng import random_below
from cnotopt.runtime.small_code import small_code

# The flags in the argument of an END node.
MOVABLE = 1  # it may change places with another such end
ZERO = 2  # the wire is |0> there, so any gate that its Z controls does nothing
READ = 4  # only its Z value counts
DISCARDED = 8  # nothing of it counts


@inline
def add_free_gates(front: Front, window: Record, tables: Tables) -> None:
    """Change the window's goal by a few gates that are free, if there are any."""
    small_code()
    at_an_end = 0
    for slot in range(window.slots):
        at_an_end |= (_freedoms(front, window, slot) != 0) << slot
    while at_an_end and window.slots > 1 and random_below(front.rng, 5) < 3:
        a = pick(front.rng, at_an_end)
        b = pick(front.rng, (1 << window.slots) - 1 ^ 1 << a)
        on_a, on_b = _freedoms(front, window, a), _freedoms(front, window, b)
        if on_a & on_b & MOVABLE and (on_a == MOVABLE or random_below(front.rng, 2)):
            window.x[a], window.x[b] = window.x[b], window.x[a]
            window.z[a], window.z[b] = window.z[b], window.z[a]
            window.next[a], window.next[b] = window.next[b], window.next[a]
        elif on_a & ZERO or (on_a & (READ | DISCARDED) and on_b & (READ | DISCARDED)):
            letter_a = 1 + random_below(front.rng, 3) if on_a & DISCARDED else LETTER_Z
            letter_b = LETTER_Z if on_b & READ else 1 + random_below(front.rng, 3)
            p = pauli_of(letter_a, window.x[a], window.z[a])
            q = pauli_of(letter_b, window.x[b], window.z[b])
            if not tables.is_linear or not (p & X_BITS | q & Z_BITS and p & Z_BITS | q & X_BITS):
                _multiply_others(window, a, p, q)
                _multiply_others(window, b, q, p)


@inline
def _freedoms(front: Front, window: Record, slot: int) -> int:
    node = front.nodes[window.next[slot]]
    return int(node.argument) if node.code == END else 0


@inline
def _multiply_others(window: Record, slot: int, own: int, factor: int) -> None:
    """Half of the gate C(own, factor): the slot's Paulis other than `own` gain the factor."""
    window.x[slot] ^= factor * (window.x[slot] != own)
    window.z[slot] ^= factor * (window.z[slot] != own)
