"""What each gate name of a .qc file means. Letter case does not matter."""

import re
from typing import NamedTuple

from cnotopt.circuit.gates import Kind


class Meaning(NamedTuple):
    """A kind of gate, and how many operands this name for it takes."""

    kind: Kind
    fewest: int = 1
    takes_more: bool = True


_MEANINGS = {
    **dict.fromkeys(("tof", "not", "X"), Meaning(Kind.X)),
    **dict.fromkeys(("cnot", "cx"), Meaning(Kind.X, 2, takes_more=False)),
    "Y": Meaning(Kind.Y),
    "Z": Meaning(Kind.Z),
    "cz": Meaning(Kind.Z, 2, takes_more=False),
    **dict.fromkeys(("Zd", "ccz"), Meaning(Kind.Z, 3, takes_more=False)),
    "H": Meaning(Kind.H),
    **dict.fromkeys(("S", "P"), Meaning(Kind.S)),
    **dict.fromkeys(("S*", "P*"), Meaning(Kind.SDG)),
    "T": Meaning(Kind.T),
    "T*": Meaning(Kind.TDG),
    **dict.fromkeys(("swap", "fred", "f"), Meaning(Kind.SWAP, 2)),
    "measure": Meaning(Kind.MEASURE, takes_more=False),
    "reset": Meaning(Kind.RESET, takes_more=False),
}
_BY_LOWER_CASE = {name.lower(): meaning for name, meaning in _MEANINGS.items()}

GATE_NAMES = (*_MEANINGS, "Rx", "Ry", "Rz")
# What people type from habit, where the nearest spelling would be the wrong gate.
FOREIGN_NAMES = {"tdg": "T*", "sdg": "S*", "ccx": "tof", "toffoli": "tof", "cswap": "swap"}


def meaning_of(name: str) -> Meaning | None:
    """What a name with no angle means, if it is built in."""
    # The digits of t3 or f3 count operands in some files and controls in others: ignore them.
    if re.fullmatch("[tTfF][0-9]+", name):
        name = "tof" if name[0] in "tT" else "swap"
    return _BY_LOWER_CASE.get(name.lower())
