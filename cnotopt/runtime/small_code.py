"""Trading a compiled function's loop tuning for compile time."""

from typing import Any

from numba import types
from numba.extending import intrinsic


@intrinsic  # type: ignore[untyped-decorator]
def small_code(_: Any) -> Any:
    """Call this first in a compiled function to keep LLVM from unrolling and vectorizing it.

    Loops of a few rounds gain nothing from either, and take several times as long to compile.
    """
    return types.void(), lambda _, builder, __, ___: builder.function.attributes.add("optsize")
