"""Choosing light generators for a group of stabilizers. The choice is free, and decides much."""

from random import Random

from cnotopt.gf2.basis import Basis, combination, transposed
from cnotopt.passes.states.code import Code
from cnotopt.runtime.budget import Budget

_WORK_A_STEP = 200  # of a loop in Python
_POOL = 4  # strings kept for each generator
_PATIENCE = 12  # information sets in a row that bring nothing lighter
_TANGLE = 8  # what a generator without a wire of its own costs, as weight


def light_strings(code: Code, rng: Random, budget: Budget) -> list[int]:
    """Light stabilizers that generate all, and some more as light; the lightest first.

    They come from Prange's method: eliminate on the wires in a random order, and look at the rows.
    """
    pool, least, idle = sorted(code.stabilizers, key=code.weight), None, 0
    while True:
        basis = Basis(pool).vectors
        total, heaviest = sum(map(code.weight, basis)), code.weight(basis[-1]) if basis else 0
        spare = [row for row in pool[: _POOL * len(basis)] if code.weight(row) <= heaviest]
        pool = sorted(dict.fromkeys(basis + spare), key=code.weight)
        least, idle = total, idle + 1 if total == least else 0
        if idle == _PATIENCE or not budget:
            return pool
        pool = sorted(dict.fromkeys(pool + _eliminated(code, basis, rng)), key=code.weight)
        budget.spend(_WORK_A_STEP * (len(basis) + 30) * len(basis))


def chained(code: Code, rng: Random, budget: Budget) -> list[int]:
    """A light basis among the stabilizers, in which most have a wire that no earlier one has.

    If all have, they can be undone from the last to the first, each by its weight less one CNOTs.
    """
    chains = []
    for _ in range(len(code.stabilizers) + 1):
        chains.append(_chain(code, rng))
        budget.spend(_WORK_A_STEP * (len(code.stabilizers) + 20) * len(code.stabilizers) // 2)
        if not budget:
            break
    return min(chains)[1]


def _chain(code: Code, rng: Random) -> tuple[int, list[int]]:
    """Take in turn the string that brings the fewest new wires. Returns the cost as well."""
    basis, cost, care = Basis(), 0, rng.random()
    left = [
        (code.support(row), row, care * code.weight(row) + rng.random()) for row in code.stabilizers
    ]
    uncovered = -1
    while left:
        scores = [
            bias + (new or code.width)
            for support, _, bias in left
            for new in [(support & uncovered).bit_count()]
        ]
        support, row, _ = left.pop(scores.index(min(scores)))
        if basis.coordinates(row) is None:
            basis.add(row)
            cost += support.bit_count() + _TANGLE * (not support & uncovered)
            uncovered &= ~support
    return cost, basis.vectors


def _eliminated(code: Code, generators: list[int], rng: Random) -> list[int]:
    """The generators in reduced echelon form, whose pivots are the first independent columns."""
    columns = transposed(generators, 2 * code.width)
    wires = rng.sample(range(code.width), code.width)
    pivots = Basis(columns[wire + shift] for wire in wires for shift in (0, code.width))
    sums = transposed(pivots.units(len(generators)), len(generators))
    return [combination(generators, chosen) for chosen in sums]
