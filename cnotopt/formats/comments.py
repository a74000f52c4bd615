"""The comments that lead a file, such as a copyright notice."""

import re
from collections.abc import Iterable

from cnotopt.formats.notes import is_note
from cnotopt.formats.source import Source, Word

# What Tpar and Feynman print above a result. It would be false of anything we make from it.
_STATISTICS = re.compile(
    r"^(?: Feynman -- quantum circuit toolkit[ \t]*\n)?"
    r" (?:(?:Original|Optimized) circuit|(?:Original|Result)(?: \(.*\))?:)[ \t]*\n"
    r"(?:[ \t]+[^\s:][^:\n]*: [0-9][0-9.e+-]*(?: s)?[ \t]*\n)+",
    re.MULTILINE,
)


def whole_line_comments(source: Source, mark: str) -> list[Word]:
    """The text after the mark, of each line that has nothing before it."""
    # Looking for the mark first is much faster than trying every line.
    matches = re.finditer(f"{mark}(.*)", source.text)
    return [
        Word(match[1], match.start(1))
        for match in matches
        if source.line_at(match.start()).text.lstrip() == match[0]
    ]


def authors_comments(comments: Iterable[Word], end: int) -> tuple[str, ...]:
    """The comments before this offset, but for our notes and other tools' statistics."""
    lines = comment_lines(comment.text for comment in comments if comment.offset <= end)
    text = "".join(f"{line}\n" for line in lines if not is_note(line))
    return tuple(_STATISTICS.sub("", text).splitlines())


def comment_lines(comments: Iterable[str]) -> list[str]:
    """The comments, cut wherever some reader would see a line break."""
    return [line.rstrip() for comment in comments for line in comment.splitlines() or [""]]
