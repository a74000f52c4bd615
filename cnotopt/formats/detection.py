"""Telling a circuit's format from its text. File names mislead too often to be trusted."""

import re
from typing import Literal, TypeAlias

from cnotopt.errors import InputError
from cnotopt.formats.source import Source, Word

Format: TypeAlias = Literal["qc", "qasm"]

_COMMENTS = re.compile(r"(?:\s+|#.*|//.*|/\*(?s:.*?)\*/)*+")
_QASM = re.compile(r"(?:openqasm|include|qreg|creg|gate|opaque)\b", re.IGNORECASE)
_FOREIGN = {
    r"OPENQASM\s+3[.0-9]*|include\s+.stdgates\.inc.|qubit\b|bit\s*\[": (
        "this is OpenQASM 3, and only OpenQASM 2 can be read. "
        "Export it again as version 2, as qiskit.qasm2.dump does."
    ),
    r"\.(?:version|numvars|variables)\b": (
        "this is a RevLib .real file, whose gates differ from those of .qc. "
        "Convert it to .qc, .tfc or OpenQASM 2 first."
    ),
    r'VERSION\s+"': (
        "this is a different language, once proposed to succeed .qc. "
        "A .qc file starts with a line such as: .v a b c"
    ),
}


def detect_format(source: Source) -> Format:
    """The format that the text starts in. One that we know but cannot read is refused by name."""
    comments = _COMMENTS.match(source.text)
    start = comments.end() if comments else 0
    if start == len(source.text):
        state = "has nothing but comments" if source.text.strip() else "is empty"
        raise InputError(f"{source.name}: the file {state}. Check the step that wrote it.")
    for pattern, message in _FOREIGN.items():
        if match := re.compile(pattern).match(source.text, start):
            raise source.error(Word(match[0], start), message)
    return "qasm" if _QASM.match(source.text, start) else "qc"
