"""The top-level statements that act on wires: gates, measure, reset, barrier and `if`."""

import re
from collections.abc import Iterator

from cnotopt.circuit.gates import Condition, Gate, Kind
from cnotopt.formats.grammar import Node, integer_of, word_of
from cnotopt.formats.limits import MOST_GATES, TOO_MANY_GATES, weight
from cnotopt.formats.qasm.declarations import check_distinct
from cnotopt.formats.qasm.definitions import Call, Inliner, size_of
from cnotopt.formats.qasm.expressions import compile_expression
from cnotopt.formats.qasm.shortcut import Shortcut
from cnotopt.formats.qasm.statements import text_of
from cnotopt.formats.qasm.symbols import Symbols
from cnotopt.formats.source import Source


class Operations:
    """Turns statements into gates. One that was seen before copies the gates it gave then."""

    def __init__(self, source: Source, symbols: Symbols) -> None:
        self._source = source
        self._symbols = symbols
        self._inliner = Inliner()
        self.gates = self._inliner.gates
        self._shortcut = Shortcut(symbols.gates, symbols.qubits.positions)
        self._known: dict[str, tuple[int, int, int]] = {}  # its first gate, its end, its size
        self._size = 0

    def forget(self) -> None:
        """Start afresh, as a declaration may have changed what a statement means."""
        self._known.clear()

    def add_unparsed(self, statement: re.Match[str]) -> bool:
        """Add a statement's gates and return True, or return False if it must be parsed first."""
        text = statement[1]
        if known := self._known.get(text):
            start, end, size = known
            self._count(statement, size)
            self.gates += self.gates[start:end]
        elif gate := self._shortcut.gate(text):
            self._count(statement, 1)
            self._known[text] = len(self.gates), len(self.gates) + 1, 1
            self.gates.append(gate)
        elif call := self._shortcut.call(text):
            start, size = len(self.gates), size_of(call.callee)
            self._count(statement, size)
            self._add_call(statement, call, None)
            self._known[text] = start, len(self.gates), size
        else:
            return False
        return True

    def add(self, statement: re.Match[str], tree: Node) -> None:
        """Add the gates of a parsed statement."""
        start, size, condition = len(self.gates), self._size, None
        if tree.data == "conditional":
            register, value, tree = tree.children
            bits = tuple(self._symbols.bits.whole(word_of(register)))
            condition = Condition(bits, integer_of(self._source, value))
            self._count(statement, weight(len(bits)))
        if tree.data == "call":
            self._add_calls(statement, tree, condition)
        elif tree.data == "barrier":
            self._add_barrier(statement, tree)
        else:
            self._add_measures_or_resets(statement, tree, condition)
        self._known[statement[1]] = start, len(self.gates), self._size - size

    def _add_calls(self, statement: re.Match[str], tree: Node, condition: Condition | None) -> None:
        name, (_, parameters, operands) = word_of(tree.children[0]), tree.children
        callee = self._symbols.callee(name, len(parameters.children), len(operands.children))
        angles = tuple(compile_expression(self._source, each, {}) for each in parameters.children)
        if not condition:
            self._shortcut.learn(statement[1], angles)
        places = [self._symbols.qubits.operand(operand) for operand in operands.children]
        for wires in self._broadcast(statement, places, size_of(callee)):
            check_distinct(self._source, name, wires)
            self._add_call(statement, Call(callee, angles, wires), condition)

    def _add_call(self, statement: re.Match[str], call: Call, condition: Condition | None) -> None:
        try:
            self._inliner.add(call, condition)
        except (ArithmeticError, ValueError) as error:
            cause = "divides by zero" if isinstance(error, ZeroDivisionError) else "is out of range"
            fault = f"an angle here, or in this gate's definition, {cause}"
            raise self._source.error(text_of(statement), fault) from None

    def _add_barrier(self, statement: re.Match[str], tree: Node) -> None:
        qubits = self._symbols.qubits
        listed = [qubits.operand(each) for operands in tree.children for each in operands.children]
        places = dict.fromkeys(listed or qubits.ranges.values())
        runs = ((place,) if isinstance(place, int) else place for place in places)
        if wires := tuple(dict.fromkeys(wire for run in runs for wire in run)):
            self._count(statement, weight(len(wires)))
            self.gates.append(Gate(Kind.BARRIER, wires))

    def _add_measures_or_resets(
        self, statement: re.Match[str], tree: Node, condition: Condition | None
    ) -> None:
        wire, *bits = tree.children
        places = [self._symbols.qubits.operand(wire), *map(self._symbols.bits.operand, bits)]
        if len(set(map(type, places))) > 1:
            fault = "measure takes one wire to one bit, or a register to a register"
            raise self._source.error(text_of(statement), fault)
        self.gates += [
            Gate(Kind(tree.data), operands[:1], bits=operands[1:], condition=condition)
            for operands in self._broadcast(statement, places, 1)
        ]

    def _broadcast(
        self, statement: re.Match[str], places: list[int | range], size: int
    ) -> Iterator[tuple[int, ...]]:
        """The operands of each single operation, when some may be whole registers."""
        lengths = {len(place) for place in places if isinstance(place, range)} or {1}
        if len(lengths) > 1:
            fault = f"the registers here differ in size: {', '.join(map(str, sorted(lengths)))}"
            raise self._source.error(text_of(statement), f"{fault}. Name single wires instead.")
        length = lengths.pop()
        self._count(statement, size * length)
        for index in range(length):
            yield tuple(place if isinstance(place, int) else place[index] for place in places)

    def _count(self, statement: re.Match[str], size: int) -> None:
        self._size += size
        if self._size > MOST_GATES:
            raise self._source.error(text_of(statement), TOO_MANY_GATES)
