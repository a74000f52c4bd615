"""From a matrix to a short CNOT circuit: the library call."""

from numpy.typing import ArrayLike

from cnotopt.errors import InputError
from cnotopt.runtime.effort import EFFORTS, Effort
from cnotopt.synthesis.auto import run_auto
from cnotopt.synthesis.checks import (
    check_choice,
    check_flag,
    check_options,
    check_size,
    check_whole,
    invertible_matrix,
)
from cnotopt.synthesis.names import METHOD_NAMES, METHODS
from cnotopt.synthesis.result import Synthesis
from cnotopt.synthesis.runner import run_method
from cnotopt.synthesis.task import Options, Task

_WORK: dict[Effort, int] = {"fast": 3 * 10**7, "normal": 5 * 10**8, "max": 5 * 10**9}


class GaveUp(InputError):
    """The method that was asked for cannot solve this matrix."""


def synthesize(
    matrix: ArrayLike,
    method: str = "auto",
    effort: Effort = "normal",
    permute: bool = False,
    seed: int = 0,
    *,
    lu: str | None = None,
    cost: str | None = None,
    width: int | None = None,
    depth: int | None = None,
    tries: int | None = None,
    limit: int | None = None,
    section: int | None = None,
    variant: str | None = None,
) -> Synthesis:
    """A short CNOT circuit for an invertible 0/1 matrix, checked by replaying it.

    Row i of the matrix lists the inputs whose sum ends on wire i, or with `permute` on wire
    `permutation[i]`. The keywords tune a method that is named; docs/synthesis.md lists them.
    Raises InputError for a matrix or option that cannot be used, or if the method gives up.
    """
    options = Options(lu, cost, width, depth, tries, limit, section, variant)
    check_choice("method", method, METHOD_NAMES)
    check_choice("effort", effort, EFFORTS)
    check_flag("permute", permute)
    check_whole("seed", seed, 0)
    check_options(method, options)
    bits = invertible_matrix(matrix)
    check_size(method, len(bits))
    task = Task(bits, len(bits) ** 2, _WORK[effort], bool(permute), int(seed), options)
    return run_auto(task) if method == "auto" else _run_named(method, task)


def _run_named(method: str, task: Task) -> Synthesis:
    if METHODS[method].searches:
        task = task._replace(ceiling=task.options.limit or _generous_length(task))
    found = run_method(method, task)
    if found is None:
        raise GaveUp(
            f"method {method} found no circuit within its limit of {task.ceiling:,} steps. "
            "It stalls on large dense matrices: use method auto, or raise the limit."
        )
    return found


def _generous_length(task: Task) -> int:
    """Half as much again as plain GreedyGE needs: a search that takes longer is lost."""
    eliminated = run_method("greedy-ge", task._replace(options=Options("direct", variant="plain")))
    assert eliminated  # it never gives up
    return 3 * len(eliminated.cnots) // 2 + task.size
