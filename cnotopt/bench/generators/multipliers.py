"""Mastrovito multipliers for GF(2^n), with n^2 Toffolis and no ancillas.

A polynomial over GF(2) is an int here: bit k is the coefficient of x^k.
"""

from itertools import chain

from cnotopt.bench.generators.network import Flip, network, register
from cnotopt.circuit.circuit import Circuit

# Where the standard benchmarks use another polynomial than the first irreducible one.
_BENCHMARK_TAPS = {8: (4, 3, 2), 9: (4,)}


def field_multiplier(size: int) -> Circuit:
    """Put the product's upper half on c, reduce it in place, then add the lower half."""
    a, b, c = register("a", size), register("b", size), register("c", size)
    taps = field_taps(size)

    def add_coefficient(degree: int) -> list[Flip]:
        terms = [i for i in reversed(range(size)) if 0 <= degree - i < size]
        return [(a[i], b[degree - i], c[degree % size]) for i in terms]

    flips = [flip for degree in range(size, 2 * size - 1) for flip in add_coefficient(degree)]
    # Times x^n: each shift renames the wires and feeds the top bit back. The first top bit is 0.
    flips += [(c[top], c[(top + k) % size]) for top in reversed(range(size - 1)) for k in taps]
    flips += [flip for degree in reversed(range(size)) for flip in add_coefficient(degree)]
    modulus = " + ".join(f"x^{power}" for power in (size, *taps))
    return network(f"Sets c to a times b modulo {modulus} + 1.", a + b + c, flips, zeroed=set(c))


def field_taps(size: int) -> tuple[int, ...]:
    """The middle powers of an irreducible trinomial of this degree, or else a pentanomial."""
    trinomials = ((k,) for k in range(1, size // 2 + 1))
    pentanomials = ((k, j, i) for k in range(size) for j in range(k) for i in range(1, j))
    return _BENCHMARK_TAPS.get(size) or next(
        taps
        for taps in chain(trinomials, pentanomials)
        if _is_irreducible(sum(1 << power for power in (size, *taps, 0)))
    )


def _is_irreducible(polynomial: int) -> bool:
    """Ben-Or's test: x^(2^d) + x holds every irreducible factor of degree d."""
    power = x = 0b10
    for _ in range((polynomial.bit_length() - 1) // 2):
        square = int(f"{power:b}", base=4)  # squaring doubles every exponent
        power = _remainder(square, polynomial)
        if _gcd(polynomial, power ^ x) != 1:
            return False
    return True


def _remainder(dividend: int, divisor: int) -> int:
    while (shift := dividend.bit_length() - divisor.bit_length()) >= 0:
        dividend ^= divisor << shift
    return dividend


def _gcd(first: int, second: int) -> int:
    while second:
        first, second = second, _remainder(first, second)
    return first
