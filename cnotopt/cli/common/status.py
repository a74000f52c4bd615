"""The exit codes of every command."""

from enum import IntEnum

from cnotopt.errors import InputError


class Status(IntEnum):
    """Scripts rely on these numbers."""

    OK = 0
    DIFFERENT = 1
    BAD_INPUT = 2
    UNDECIDED = 3
    FAILED = 4  # not the input's fault: a failed proof, no memory left, a lost cluster
    INTERRUPTED = 130
    CLOSED_PIPE = 141


def status_of(error: BaseException) -> Status:
    """The exit code that an error stands for."""
    return Status.BAD_INPUT if isinstance(error, InputError) else Status.FAILED
