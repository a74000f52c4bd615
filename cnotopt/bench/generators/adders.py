"""Ripple-carry adders. Each adds register a into register b and XORs the carry onto a top wire."""

from cnotopt.bench.generators.network import Flip, network, register
from cnotopt.circuit.circuit import Circuit


def vbe_adder(size: int) -> Circuit:
    """Vedral, Barenco and Ekert's adder, with a wire for each carry."""
    a, b, c = register("a", size), register("b", size), [*register("c", size), "z"]

    def carry(i: int) -> list[Flip]:
        return [(a[i], b[i], c[i + 1]), (a[i], b[i]), (c[i], b[i], c[i + 1])]

    flips = [flip for i in range(size) for flip in carry(i)]
    flips.append((c[size - 1], b[size - 1]))
    for i in reversed(range(size - 1)):
        flips += [*reversed(carry(i)), (c[i], b[i]), (a[i], b[i])]
    wires = [wire for i in range(size) for wire in (c[i], a[i], b[i])]
    title = f"Adds a and c0 to b, {size} bits, with the carry on z (Vedral, Barenco, Ekert)."
    return network(title, [*wires, "z"], flips, zeroed=c[1:-1])


def ripple_carry_adder(size: int) -> Circuit:
    """Cuccaro, Draper, Kutin and Moulton's adder in its low-depth form, with one ancilla."""
    a, b = register("a", size), register("b", size)
    carry = [a[0], "e", *a[1:-1], "z"]  # carry[i] holds the carry into bit i, XOR a[i]
    upper = range(1, size)
    flips: list[Flip] = [(a[i], b[i]) for i in upper]
    flips += [(a[i], carry[i]) for i in upper]
    flips.append((a[-1], "z"))
    flips += [(carry[i], b[i], carry[i + 1]) for i in range(size)]
    flips += [(wire,) for wire in b[1:-1]]
    flips += [(carry[i], b[i]) for i in upper]
    flips += [(carry[i], b[i], carry[i + 1]) for i in reversed(range(size - 1))]
    flips += [(wire,) for wire in b[1:-1]]
    flips += [(a[i], carry[i]) for i in reversed(upper)]
    flips += zip(a, b, strict=True)
    wires = [b[0], a[0], "e", *(wire for i in upper for wire in (b[i], a[i])), "z"]
    title = f"Adds a to b, {size} bits, with the carry on z (Cuccaro, Draper, Kutin, Moulton)."
    return network(title, wires, flips, zeroed=["e"])


def takahashi_adder(size: int) -> Circuit:
    """Takahashi, Tani and Kunihiro's adder, which needs no ancilla."""
    a, b = [*register("a", size), "z"], register("b", size)
    upper = range(1, size)
    flips: list[Flip] = [(a[i], b[i]) for i in upper]
    flips += [(a[i], a[i + 1]) for i in reversed(upper)]
    flips += [(a[i], b[i], a[i + 1]) for i in range(size)]
    for i in reversed(upper):
        flips += [(a[i], b[i]), (a[i - 1], b[i - 1], a[i])]
    flips += [(a[i], a[i + 1]) for i in range(1, size - 1)]
    flips += [(a[i], b[i]) for i in range(size)]
    title = f"Adds a to b, {size} bits, with the carry on z (Takahashi, Tani, Kunihiro)."
    return network(title, [*b, *a], flips)
