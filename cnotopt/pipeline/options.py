"""The choices that `optimize` takes, checked before any work starts."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from numbers import Integral, Real
from typing import Literal

from cnotopt.errors import InputError
from cnotopt.runtime.effort import EFFORTS, Effort
from cnotopt.synthesis.names import METHOD_NAMES


@dataclass(frozen=True)
class Options:
    """See `optimize`."""

    effort: Effort = "normal"
    seed: int = 0
    time_limit: float | None = None
    blocks_only: bool = False
    methods: Sequence[str] | None = None
    permute: bool = False
    max_t_depth: int | Literal["none"] | None = None
    tpar: bool = False
    keep_toffolis: bool = False

    def __post_init__(self) -> None:
        if self.effort not in EFFORTS:
            raise InputError(f"unknown effort {self.effort!r}: choose from {', '.join(EFFORTS)}")
        check_whole_number("the seed", self.seed, least=0)
        limit: object = self.time_limit
        if limit is not None and not (isinstance(limit, Real) and 0 < float(limit) < math.inf):
            raise InputError(f"the time limit must be a positive number of seconds, not {limit!r}")
        if self.max_t_depth not in (None, "none"):
            check_whole_number("the T-depth limit, unless it is 'none',", self.max_t_depth, least=0)
        if isinstance(self.methods, str) or (self.methods is not None and not self.methods):
            raise InputError(f"methods must be a list of method names, not {self.methods!r}")
        for name in self.methods or ():
            if name not in METHOD_NAMES:
                raise InputError(f"unknown method {name!r}: choose from {', '.join(METHOD_NAMES)}")
        if self.tpar and self.keep_toffolis:
            raise InputError("the T-par stage expands Toffolis, so they cannot also be kept")


def check_whole_number(what: str, value: object, least: int) -> None:
    """Raise InputError unless the value is a whole number of at least `least`."""
    if isinstance(value, bool) or not isinstance(value, Integral) or int(value) < least:
        raise InputError(f"{what} must be a whole number of {least} or more, not {value!r}")
