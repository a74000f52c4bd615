import random
import re

import pytest
from sympy import GF, Poly, Symbol

from cnotopt import InputError
from cnotopt.bench.generators import generate


def run(circuit, **registers):
    """Run a reversible network on whole numbers, one for each register's letter."""
    places = [(name[0], int(name[1:] or 0)) for name in circuit.wires]
    bits = [registers.get(letter, 0) >> place & 1 for letter, place in places]
    for gate in circuit.gates:
        *controls, target = gate.wires
        bits[target] ^= all(bits[control] for control in controls)
    result = dict.fromkeys((letter for letter, _ in places), 0)
    for (letter, place), bit in zip(places, bits, strict=True):
        result[letter] |= bit << place
    return result


def pairs(size):
    if size <= 4:
        return [(a, b) for a in range(2**size) for b in range(2**size)]
    rng = random.Random(size)
    return [(2**size - 1, 1), *((rng.getrandbits(size), rng.getrandbits(size)) for _ in range(20))]


@pytest.mark.parametrize("size", [3, 4, 5, 10])
def test_many_controls_flip_the_target_and_give_the_ancillas_back(size):
    clean, borrowed = generate(f"tof_{size}"), generate(f"barenco_tof_{size}")
    for c in range(2**size):
        fires, junk = int(c == 2**size - 1), c * 7 % 2 ** (size - 2)
        assert run(clean, c=c) == {"c": c, "a": 0, "t": fires}
        assert run(borrowed, c=c, a=junk, t=1) == {"c": c, "a": junk, "t": 1 - fires}


@pytest.mark.parametrize("family", ["vbe_adder", "rc_adder", "takahashi_adder"])
@pytest.mark.parametrize("size", [2, 3, 4, 6, 33])
def test_adders_add(family, size):
    adder = generate(f"{family}_{size}")
    for a, b in pairs(size):
        result = run(adder, a=a, b=b)
        assert (result.pop("a"), result.pop("b") + (result.pop("z") << size)) == (a, a + b)
        assert not any(result.values())


def polynomial(number):
    return Poly([int(bit) for bit in f"{number:b}"], Symbol("x"), domain=GF(2))


@pytest.mark.parametrize("size", [2, 3, 4, 5, 8, 9, 13, 16, 64])
def test_multipliers_multiply_in_the_field_that_they_name(size):
    multiplier = generate(f"gf2^{size}_mult")
    powers = re.findall(r"x\^(\d+)", multiplier.comments[0])
    modulus = polynomial(1 + sum(1 << int(power) for power in powers))
    assert modulus.degree() == size and modulus.is_irreducible
    for a, b in pairs(size):
        result = run(multiplier, a=a, b=b)
        assert (result["a"], result["b"]) == (a, b)
        assert polynomial(result["c"]) == polynomial(a) * polynomial(b) % modulus


@pytest.mark.parametrize(
    ("name", "advice"), [("tof_2", "from 3"), ("gf2^99999_mult", "to 256"), ("hwb6", "tof_N")]
)
def test_a_name_that_cannot_be_built_says_what_can(name, advice):
    with pytest.raises(InputError, match=advice):
        generate(name)
