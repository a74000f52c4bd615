"""Seeded random numbers for kernels, the same on every machine (SplitMix64)."""

import hashlib

import numpy as np

from cnotopt.runtime.arrays import Words
from cnotopt.runtime.jit import inline


def new_rng(*seeds: int | str) -> Words:
    """A generator's state. Different seed lists give unrelated streams."""
    digest = hashlib.blake2b(" ".join(map(str, seeds)).encode(), digest_size=8).digest()
    return np.array([int.from_bytes(digest, "little", signed=True)], dtype=np.int64)


@inline
def scramble(word: int) -> int:
    """A 64-bit hash of a word."""
    bits = np.uint64(word)  # Numba assumes that signed arithmetic never overflows
    bits = (bits ^ bits >> np.uint64(30)) * np.uint64(0xBF58476D1CE4E5B9)
    bits = (bits ^ bits >> np.uint64(27)) * np.uint64(0x94D049BB133111EB)
    return int(np.int64(bits ^ bits >> np.uint64(31)))


@inline
def random_word(rng: Words) -> int:
    """64 random bits."""
    rng[0] = np.int64(np.uint64(rng[0]) + np.uint64(0x9E3779B97F4A7C15))
    return scramble(rng[0])


@inline
def random_below(rng: Words, bound: int) -> int:
    """A whole number in [0, bound), for a bound below 2^31."""
    return ((random_word(rng) & 0xFFFFFFFF) * bound) >> 32


@inline
def random_unit(rng: Words) -> float:
    """A number in (0, 1]."""
    return ((random_word(rng) & 0xFFFFFFFF) + 1) * 2.0**-32
