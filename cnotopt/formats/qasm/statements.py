"""Cutting OpenQASM text into statements."""

import re
from collections.abc import Iterator

from cnotopt.formats.grammar import Node, parse
from cnotopt.formats.source import Source, Word

_COMMENT = re.compile("//.*")
_STATEMENT = re.compile(r"\s*+([^;{}]*+[;{}]|[^;{}]++)")


def statements_of(source: Source) -> Iterator[re.Match[str]]:
    """Matches whose first group is a statement, with spaces where its comments were."""
    code = _COMMENT.sub(lambda comment: " " * len(comment[0]), source.text)
    return _STATEMENT.finditer(code.rstrip())


def text_of(statement: re.Match[str]) -> Word:
    """A statement's text and place."""
    return Word(statement[1], statement.start(1))


def tree_of(source: Source, statement: re.Match[str]) -> Node:
    """A statement as the grammar sees it."""
    return parse("qasm", source, text_of(statement))
