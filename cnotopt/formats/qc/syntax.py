"""What the .qc reader and writer both know about names and comments."""

import re

from lark import Token

from cnotopt.formats.grammar import word_of
from cnotopt.formats.source import Word

BARE_NAME = re.compile(r"""[^\s,;#"'|:()^]+""")  # NAME in the grammar

# Other readers look for these words even inside comments. A backslash after the first character
# hides them, and one more is added where there are some already, so that nothing is lost.
_KEYWORD = re.compile(r"(B(?=\\*EGIN)|E(?=\\*ND)|\.(?=\\*v))")
_HIDDEN_KEYWORD = re.compile(_KEYWORD.pattern + r"\\")


def name_of(token: Token) -> Word:
    """A wire's name without its quotes."""
    text, offset = word_of(token)
    return Word(text[1:-1], offset + 1) if token.type == "QUOTED" else Word(text, offset)


def hide_keywords(comment: str) -> str:
    """The comment without BEGIN, END or .v in it."""
    return _KEYWORD.sub(r"\1\\", comment)


def restore_keywords(comment: str) -> str:
    """The comment as it was before `hide_keywords`."""
    return _HIDDEN_KEYWORD.sub(r"\1", comment)
