import itertools

import numpy as np

from cnotopt.passes.layers.partition import Partition


def rank(parities):
    span = {0}
    for parity in parities:
        span |= {member ^ parity for member in span}
    return len(span).bit_length() - 1


def most_that_fit(parities, layers):
    """The matroid union theorem, by brute force."""
    subsets = (
        subset
        for size in range(len(parities) + 1)
        for subset in itertools.combinations(parities, size)
    )
    return min(len(parities) - len(subset) + layers * rank(subset) for subset in subsets)


def test_as_many_fit_as_the_theorem_allows():
    rng = np.random.default_rng(0)
    for _ in range(60):
        parities = rng.choice(rng.integers(1, 16, size=7), size=10).tolist()
        layers = int(rng.integers(1, 4))
        matrix = np.zeros((10, 70), dtype=np.uint8)  # across the edge of a word
        matrix[:, 62:66] = [[parity >> bit & 1 for bit in range(4)] for parity in parities]
        partition = Partition(matrix, layers)
        left = partition.insert(np.arange(10))
        assert 10 - len(left) == most_that_fit(parities, layers)
        last = [parities[index] for index in partition.last_layer()]
        assert rank(last) == len(last)
        partition.add_layer()
        assert 10 - len(partition.insert(left)) == most_that_fit(parities, layers + 1)
