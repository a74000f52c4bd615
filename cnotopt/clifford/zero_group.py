"""The group S of those products of Zs on wires that start in |0> which still fix the state.

Seen from the input, Z^z commutes with X^x Z^z' when z and x overlap evenly. So S is the orthogonal
complement of the X bits that the rotations so far have on those wires. It shrinks by one
generator at a time, the lightest, where `gf2.basis.dependencies` would start anew for each.
"""

from collections.abc import Iterable


class ZeroGroup:
    """Generators of S, each as its Z bits. It shrinks as rotations are swept."""

    def __init__(self, wires: Iterable[int]) -> None:
        self.generators = [1 << wire for wire in wires]
        self._support = sum(self.generators)  # each bit that a generator has, and perhaps more

    def __bool__(self) -> bool:
        return bool(self.generators)

    def sweep(self, flips: int) -> None:
        """Keep what commutes with a Pauli that has these X bits."""
        if not flips & self._support:
            return
        crossing = [z for z in self.generators if (z & flips).bit_count() & 1]
        if crossing:
            lost = min(crossing, key=int.bit_count)
            kept = (z ^ lost if (z & flips).bit_count() & 1 else z for z in self.generators)
            self.generators = [z for z in kept if z]
            self._support &= ~lost if not any(z & lost for z in self.generators) else -1


def zs_commuting_with(flips: Iterable[int], wires: Iterable[int]) -> list[int]:
    """Generators of S after Paulis with these X bits."""
    group = ZeroGroup(wires)
    for each in flips:
        group.sweep(each)
    return group.generators
