"""Numba, set up once: `@kernel` for what Python calls, `@helper` for what kernels call.

Compiled code never allocates: callers pass in every array. That lets it go without Numba's
reference counts, which cost run time at each inner call and much of the compile time.

Numba's own cache misses a change in a callee's file, so each kernel is cached in a folder named
for its source and all the project source it imports. A file lock makes parallel first runs
compile once.
"""

import atexit
import hashlib
import logging
import os
import re
import subprocess
import sys
import threading
from collections.abc import Callable
from functools import cache, wraps
from pathlib import Path
from pickle import UnpicklingError
from typing import Any, ParamSpec, TypeVar, cast

import numba
from numba.core.compiler_lock import global_compiler_lock
from numba.extending import register_jitable

from cnotopt.runtime.cache import cache_folder
from cnotopt.runtime.clock import CLOCK
from cnotopt.runtime.workers import core_count

P = ParamSpec("P")
R = TypeVar("R")

_OPTIONS = {"_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}
_PROJECT_IMPORT = re.compile(rb"^from (cnotopt[\w.]*) import", re.MULTILINE)
_ROOT = Path(__file__).parents[2]
_LOADING = threading.Lock()


def helper(function: Callable[P, R]) -> Callable[P, R]:
    """Let kernels and other helpers call `function`."""
    return cast(Callable[P, R], register_jitable(**_OPTIONS)(function))


def inline(function: Callable[P, R]) -> Callable[P, R]:
    """A helper that is small or hot enough to be compiled into each caller."""
    return cast(Callable[P, R], register_jitable(**_OPTIONS, forceinline=True)(function))


def spliced(function: Callable[P, R]) -> Callable[P, R]:
    """A large helper with one caller, pasted in so that it is not also compiled alone."""
    return cast(Callable[P, R], numba.njit(inline="always", **_OPTIONS)(function))


def kernel(function: Callable[P, R]) -> Callable[P, R]:
    """Run `function` compiled and without the GIL. Its first call fixes its argument types."""
    compiled: Any = None

    @wraps(function)
    def call(*args: P.args, **kwargs: P.kwargs) -> R:
        nonlocal compiled
        if compiled is None:
            with _LOADING:
                compiled = compiled or _load_or_compile(function, args)
        return cast(R, compiled(*args, **kwargs))

    return call


@cache
def compile_aside(slow_kernel: Callable[..., Any], warm_up: Callable[[], None]) -> None:
    """If the kernel has yet to be compiled, have another process do that by calling `warm_up`."""
    done = _done_marker(slow_kernel)
    if done.exists() or not sys.executable or core_count() == 1:
        return
    _announce()
    code = f"import sys; sys.path[:] = {sys.path!r}; import {warm_up.__module__} as module"
    process = subprocess.Popen(
        [sys.executable, "-c", f"{code}; module.{warm_up.__name__}()"],
        env=os.environ | {"CNOTOPT_CACHE": str(done.parents[2])},
        stdin=subprocess.DEVNULL,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,  # if it fails, this process compiles, and says why
    )
    atexit.register(process.wait)
    atexit.register(process.kill)


def _done_marker(function: Callable[..., Any]) -> Path:
    folder = cache_folder(f"kernels/{_fingerprint(function.__module__)}")
    return folder / f"{function.__name__}.done"


def _load_or_compile(function: Callable[..., Any], args: tuple[Any, ...]) -> Any:
    done = _done_marker(function)
    folder = done.parent
    users_folder, numba.config.CACHE_DIR = numba.config.CACHE_DIR, str(folder)
    try:
        dispatcher = numba.njit(cache=True, nogil=True, **_OPTIONS)(function)
    finally:
        numba.config.CACHE_DIR = users_folder
    signature = tuple(numba.typeof(arg) for arg in args)
    if not _load(dispatcher, signature):
        from filelock import FileLock

        _announce()
        with CLOCK.paused(), FileLock(folder / "lock"):
            dispatcher.compile(signature)
            done.touch()
    dispatcher.disable_compile()
    return dispatcher


def _load(dispatcher: Any, signature: tuple[Any, ...]) -> bool:
    """Load cached code without Numba's own way of it, which first imports all of its library."""
    try:
        with global_compiler_lock:
            loaded = dispatcher._cache._load_overload(signature, dispatcher.targetctx)
    except AttributeError:  # a Numba with other insides, whose `compile` still finds the cache
        return False
    except (OSError, EOFError, UnpicklingError):
        dispatcher._cache.flush()
        return False
    if loaded:
        dispatcher.add_overload(loaded)
    return loaded is not None


@cache
def _announce() -> None:
    logging.getLogger("cnotopt").warning(
        "Compiling for this machine. This happens once for each kind of search, and takes "
        "up to half a minute."
    )


@cache
def _fingerprint(module: str) -> str:
    digest = hashlib.sha256(numba.__version__.encode())
    waiting, seen = [module], {module}
    while waiting:
        source = _source(waiting.pop())
        digest.update(source)
        imported = {name.decode() for name in _PROJECT_IMPORT.findall(source)}
        waiting += sorted(imported - seen)
        seen |= imported
    return digest.hexdigest()[:16]


@cache
def _source(module: str) -> bytes:
    path = _ROOT.joinpath(*module.split("."))
    return (path / "__init__.py" if path.is_dir() else path.with_suffix(".py")).read_bytes()
