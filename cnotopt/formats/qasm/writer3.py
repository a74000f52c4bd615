"""From a circuit to OpenQASM 3 that needs only stdgates.inc.

A circuit with one of Braket's pragmas is of use only to Braket, so it gets that dialect.
"""

import re
from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from itertools import groupby
from textwrap import indent

from cnotopt.circuit.angle import Angle
from cnotopt.circuit.circuit import Circuit
from cnotopt.circuit.gates import Condition, Gate, Kept, Kind, Operand
from cnotopt.circuit.identities import euler_turns
from cnotopt.circuit.kept import condition_runs, statement_of
from cnotopt.circuit.named_gates import NAMED_GATES, name_of
from cnotopt.errors import GateError, InputError
from cnotopt.formats.qasm import braket
from cnotopt.formats.qasm.angle_text import angle_texts
from cnotopt.formats.qasm.includes import STANDARD_NAMES
from cnotopt.formats.qasm.naming import Names, named_for
from cnotopt.formats.qasm.versions import VERSION_3

_TARGET_NAMES = {Kind.PHASE: "p", Kind.U: "U"}
_STANDARD = {name: name for name in STANDARD_NAMES}


def check_qasm3(circuit: Circuit) -> None:
    """Raise an InputError if we cannot write this circuit as OpenQASM 3."""
    for index, gate in enumerate(circuit.gates):
        if gate.kind is Kind.OPAQUE and not gate.kept:
            fault = f"OpenQASM 3 cannot say the opaque gate {gate.spelling!r}"
            raise GateError(index, f"{fault}. Write version 2 instead.")


def write_qasm3(circuit: Circuit) -> str:
    """The text of a circuit that `check_qasm3` accepts."""
    named, names = named_for(VERSION_3, circuit)
    kept = (part for gate in circuit.gates if gate.kept for part in _texts(gate.kept))
    is_brakets = any(map(braket.PRAGMA.search, [*circuit.declarations, *kept]))
    statements = _Statements3(names, braket.NAMES if is_brakets else _STANDARD)
    body = statements.block(named.gates)
    outputs = [f"output bit[{size}] {name};" for name, size in circuit.bit_registers]
    roles = {at: "output " for at, line in enumerate(outputs) if line in circuit.declarations}
    declarations = [line for line in circuit.declarations if line not in outputs]
    return "".join(
        [
            "OPENQASM 3.0;\n" if is_brakets else 'OPENQASM 3.0;\ninclude "stdgates.inc";\n',
            *(f"//{comment}\n" for comment in names.comments),
            *(f"{line}\n" for line in declarations + _undeclared(statements.symbols, declarations)),
            *(
                f"{roles.get(at, '')}bit[{size}] {name};\n"
                for at, (name, size) in enumerate(named.bit_registers)
            ),
            *(f"qubit[{size}] {name};\n" for name, size in named.registers),
            body,
        ]
    )


class _Statements3:
    """Writes gates, and collects the symbols of their angles."""

    def __init__(self, names: Names, gate_names: dict[str, str]) -> None:
        self.symbols: set[str] = set()
        self._names = names
        self._gate_names = gate_names  # by those of stdgates.inc
        self._text = cache(self._unconditioned)

    def block(self, gates: Sequence[Gate]) -> str:
        """The lines of these gates. Neighbours with one condition share their `if`."""
        lines: list[str] = []
        for test, run in condition_runs(gates):
            if not test:
                lines += map(self._text, run)
            elif len(text := "".join(map(self._text, run)).splitlines(keepends=True)) == 1:
                lines.append(f"if ({self._test(test)}) {{ {text[0].rstrip()} }}\n")
            else:
                lines.append(f"if ({self._test(test)}) {_braced(''.join(text))}\n")
        return "".join(lines)

    def _unconditioned(self, gate: Gate) -> str:
        if statement := statement_of(gate):
            return "".join([self._part(part, statement) for part in statement.text]) + "\n"
        if gate.kind is Kind.U and (gate.negated or len(gate.wires) > 2):
            return "".join(map(self._text, euler_turns(gate)))
        self.symbols.update(name for angle in gate.angles for name, _ in angle.symbols)
        text = (
            f"{self._head(gate)} {', '.join([self._names.wires[wire] for wire in gate.wires])};\n"
        )
        return f"{self._names.bits[gate.bits[0]]} = {text}" if gate.bits else text

    def _head(self, gate: Gate) -> str:
        known, name, angles = self._gate_names, name_of(gate) or "", angle_texts(gate)
        if name == "p" and gate.angles[0] == Angle():
            return known["id"]
        if name == "cu3" and "cu" in known:  # not ctrl @ U, on whose phase readers disagree
            name, angles = "cu", [*angles, "0"]
        if name in known and (name != "cp" or _reads_back(gate)):
            name = known[name]
        else:
            target = _TARGET_NAMES.get(gate.kind, gate.kind)
            name = f"inv @ {known['sx']}" if gate.kind is Kind.SXDG else known.get(target, target)
            name = _control_modifiers(gate) + name
        return f"{name}({', '.join(angles)})" if angles else f"{name}"

    def _part(self, part: str | Operand | Condition | int, statement: Kept) -> str:
        if isinstance(part, Condition):
            return self._test(part)
        if isinstance(part, Operand):
            return self._operand(part)
        return part if isinstance(part, str) else _braced(self.block(statement.bodies[part]))

    def _test(self, test: Condition) -> str:
        if test.bits not in self._names.bit_registers and len(test.bits) == 1 and test.value <= 1:
            return ("" if test.value else "!") + self._names.bits[test.bits[0]]
        return f"{self._operand(Operand(True, test.bits))} == {test.value}"

    def _operand(self, operand: Operand) -> str:
        """One wire or bit, a whole register, or a set of a register's indices."""
        names = self._names
        listed = [
            (names.bits if operand.is_classical else names.wires)[at] for at in operand.listed
        ]
        if isinstance(operand.places, int):
            return listed[0]
        registers = names.bit_registers if operand.is_classical else names.registers
        if operand.places in registers:
            return registers[operand.places]
        pairs = [name.removesuffix("]").partition("[")[::2] for name in listed]
        if len(dict(pairs)) != 1 or not pairs[0][1]:
            raise InputError(f"OpenQASM 3 has no one operand for {', '.join(listed[:4])} together")
        return f"{pairs[0][0]}[{{{', '.join(index for _, index in pairs)}}}]"


def _braced(lines: str) -> str:
    return f"{{\n{indent(lines, '  ')}}}"


def _texts(statement: Kept) -> Iterator[str]:
    yield from (part for part in statement.text if isinstance(part, str))
    for body in statement.bodies:
        yield from (text for gate in body if gate.kept for text in _texts(gate.kept))


def _undeclared(symbols: Iterable[str], declarations: list[str]) -> list[str]:
    """Inputs for the parameters of a circuit that came from no file."""
    declared = set(re.findall(r"\w+", " ".join(declarations)))
    names = sorted(name for name in symbols if name.isidentifier() and name not in declared)
    return [f"input float[64] {name};" for name in names]


def _reads_back(phase: Gate) -> bool:
    return NAMED_GATES["cp"].build(phase.wires, phase.angles)[0].kind is Kind.PHASE


def _control_modifiers(gate: Gate) -> str:
    negated = set(gate.negated)
    words = ("negctrl" if at in negated else "ctrl" for at in range(len(gate.controls)))
    runs = ((word, len(list(run))) for word, run in groupby(words))
    return "".join(f"{word} @ " if count == 1 else f"{word}({count}) @ " for word, count in runs)
