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
    word = (word ^ ((word >> 30) & 0x3FFFFFFFF)) * -0x40A7B892E31B1A47
    word = (word ^ ((word >> 27) & 0x1FFFFFFFFF)) * -0x6B2FB644ECCEEE15
    return word ^ ((word >> 31) & 0x1FFFFFFFF)


@inline
def random_word(rng: Words) -> int:
    """64 random bits."""
    rng[0] += -0x61C8864680B583EB
    return scramble(rng[0])


@inline
def random_below(rng: Words, bound: int) -> int:
    """A whole number in [0, bound), for a bound below 2^31."""
    return ((random_word(rng) & 0xFFFFFFFF) * bound) >> 32


@inline
def random_unit(rng: Words) -> float:
    """A number in (0, 1]."""
    return ((random_word(rng) & 0xFFFFFFFF) + 1) * 2.0**-32
