"""Codes whose strings are all X's or all Z's, once each wire's letters are renamed.

Such a code is closed under the map that keeps each string's Z's. Under other names that map is, on
each wire, a 2 x 2 matrix [[a, b], [c, 1 + a]] with bc = 0. Closure is linear in a, b and c.
"""

from random import Random
from typing import NamedTuple, TypeAlias

from cnotopt.clifford.letters import LETTER_X, LETTER_Y, LETTER_Z
from cnotopt.gf2.basis import Basis, combination, dependencies, transposed
from cnotopt.passes.states.code import CNOTS, Code, Move

_SPARE_EQUATIONS = 100  # random ones beyond the unknowns, after which few are missing

_Letters: TypeAlias = list[tuple[int, int, int, int]]  # by wire: the true names of I, X, Z and Y


class Sides(NamedTuple):
    """Parts of a code. Moves that undo any one of them undo it all."""

    codes: list[Code]
    letters: _Letters

    def in_true_names(self, move: Move) -> Move:
        """A move on these codes as one on the whole."""
        return move._replace(p=self.letters[move.a][move.p], q=self.letters[move.b][move.q])


def sides_of(code: Code, rng: Random) -> Sides:
    """The X side and the Z side, or else the code as its only side."""
    state = _as_state(code)
    plain = [(0, LETTER_X, LETTER_Z, LETTER_Y)] * state.width
    halves = _halves(state, letters := plain) or _halves(state, letters := _letters(state, rng))
    if halves is None:
        return Sides([code], plain)
    return Sides(
        [_side(code, half, shift) for half, shift in zip(halves, (0, code.width), strict=True)],
        letters,
    )


def _as_state(code: Code) -> Code:
    """The state in which each logical wire is one half of a Bell pair with a further wire."""
    state = Code(code.width + len(code.logicals) // 2, [], [], [])
    rows = [row % (1 << code.width) | row >> code.width << state.width for row in code.rows]
    for index in range(len(code.logicals)):
        partner = state.string(code.width + index // 2, (LETTER_X, LETTER_Z)[index % 2])
        rows[len(code.stabilizers) + index] |= partner
    return state._replace(stabilizers=rows)


def _halves(state: Code, letters: _Letters) -> list[list[int]] | None:
    """With its letters renamed, the X bits and the Z bits of each row, if both are stabilizers."""
    wires, halves = state.width, []
    for other in LETTER_Z, LETTER_X:  # a string has an X bit where it anticommutes with Z
        test = sum(state.string(wire, names[other]) for wire, names in enumerate(letters))
        mirrored = test >> wires | test % (1 << wires) << wires
        clashes = [row & mirrored for row in state.stabilizers]
        halves.append([(clash ^ clash >> wires) % (1 << wires) for clash in clashes])
    return halves if sum(len(Basis(half)) for half in halves) == wires else None


def _side(code: Code, half: list[int], shift: int) -> Code:
    count = len(code.stabilizers)
    stabilizers = [row << shift for row in Basis(half[:count]).vectors]
    # Of a wire's two logical operators, one at least has this side's letter on its partner.
    logicals = [max(pair) for pair in zip(half[count::2], half[count + 1 :: 2], strict=True)]
    logicals = [row % (1 << code.width) << shift for row in logicals]
    return Code(code.width, stabilizers, logicals, code.homes[::2], CNOTS)


def _letters(state: Code, rng: Random) -> _Letters:
    """Names under which the state has two sides, if there are such. Otherwise any names."""
    wires, everywhere = state.width, (1 << state.width) - 1
    equations = []  # the map's image of one stabilizer commutes with another
    for _ in range(3 * wires + _SPARE_EQUATIONS):
        s, t = (combination(state.stabilizers, rng.getrandbits(wires)) for _ in range(2))
        (sz, sx), (tz, tx) = divmod(s, 1 << wires), divmod(t, 1 << wires)
        a, b, c, constant = sx & tz ^ sz & tx, sz & tz, sx & tx, (sz & tx).bit_count() & 1
        equations.append(a | b << wires | c << 2 * wires | constant << 3 * wires)
    *free, solution = dependencies(transposed(equations, 3 * wires + 1)) or [0]

    def failures(entries: int) -> int:
        return (entries >> wires & entries >> 2 * wires & everywhere).bit_count()

    for change in free:
        solution = min(solution, solution ^ change, key=failures)
    letters = []
    for wire in range(wires):
        a, b, c = (solution >> part * wires + wire & 1 for part in range(3))
        x, z = (LETTER_Z | b, LETTER_X | c << 1) if a else (LETTER_X | c << 1, LETTER_Z | b)
        letters.append((0, x, z, x ^ z))
    return letters
