"""The gates and registers that an OpenQASM file has declared so far."""

from collections.abc import Iterable

from cnotopt.circuit.circuit import Register
from cnotopt.formats.grammar import Node, integer_of, word_of
from cnotopt.formats.limits import MOST_WIRES
from cnotopt.formats.qasm.definitions import Callee
from cnotopt.formats.qasm.library import LIBRARY
from cnotopt.formats.source import Source, Word, counted, suggestion


class Registers:
    """The quantum registers, or the classical ones."""

    def __init__(self, source: Source, keyword: str, noun: str) -> None:
        self.ranges: dict[str, range] = {}
        self.positions: dict[str, int] = {}  # by names such as q[0]
        self._source = source
        self._keyword = keyword
        self._noun = noun

    def declare(self, name: Word, size: int) -> None:
        """Add a register after the others."""
        start = len(self.positions)
        if start + size > MOST_WIRES:
            limit = f"the limit of {counted(MOST_WIRES, self._noun)}"
            raise self._source.error(name, f"this register takes the circuit over {limit}")
        self.ranges[name.text] = range(start, start + size)
        self.positions |= {f"{name.text}[{index}]": start + index for index in range(size)}

    def whole(self, name: Word) -> range:
        """The positions in a register."""
        if name.text not in self.ranges:
            otherwise = f"Declare it first, as in: {self._keyword} r[2];"
            advice = suggestion(name, self.ranges, otherwise)
            raise self._source.error(name, f"undeclared {self._keyword} {name}. {advice}")
        return self.ranges[name.text]

    def operand(self, operand: Node) -> int | range:
        """The one position, or the whole register, that an operand names."""
        name, index = operand.children
        positions = self.whole(word_of(name))
        if index is None:
            return positions
        if integer_of(self._source, index) >= len(positions):
            size = counted(len(positions), self._noun)
            fault = f"index out of range: {word_of(name)} has {size}, numbered from 0"
            raise self._source.error(word_of(index), fault)
        return positions[int(index)]

    def declared(self) -> tuple[Register, ...]:
        """The registers, in order."""
        return tuple(Register(name, len(positions)) for name, positions in self.ranges.items())


class Symbols:
    """Every name in scope at the top level."""

    def __init__(self, source: Source) -> None:
        self.qubits = Registers(source, "qreg", "wire")
        self.bits = Registers(source, "creg", "bit")
        self.gates: dict[str, Callee] = dict(LIBRARY)
        self._source = source
        self._fixed = {"U", "CX", "measure", "reset", "barrier"}  # the rest may be defined anew

    def declare_register(self, statement: Node) -> None:
        """Take in a qreg or creg statement."""
        name, size = word_of(statement.children[0]), statement.children[1]
        if name.text in self.qubits.ranges or name.text in self.bits.ranges:
            raise self._source.error(name, f"register {name} is declared twice. Rename one.")
        registers = self.qubits if statement.data == "qreg" else self.bits
        registers.declare(name, integer_of(self._source, size))

    def fix(self, names: Iterable[str]) -> None:
        """Let no later definition take these names."""
        self._fixed.update(names)

    def define(self, name: Word, callee: Callee) -> None:
        """Give a gate a name."""
        if name.text in self._fixed:
            raise self._source.error(name, f"gate {name} is already defined. Rename this one.")
        self.gates[name.text] = callee
        self._fixed.add(name.text)

    def callee(self, name: Word, angles: int, wires: int) -> Callee:
        """The gate that a call with so many angles and wires names."""
        if name.text not in self.gates:
            advice = suggestion(name, self.gates, "Define it with 'gate' before it is used.")
            raise self._source.error(name, f"unknown gate {name}. {advice}")
        callee = self.gates[name.text]
        for noun, given, wanted in (
            ("angle", angles, callee.parameters),
            ("wire", wires, callee.qubits),
        ):
            if given != wanted:
                raise self._source.error(name, f"{name} takes {counted(wanted, noun)}, not {given}")
        return callee
