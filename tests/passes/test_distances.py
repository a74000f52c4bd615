import itertools
import random

import numpy as np

from cnotopt.passes.anneal.distances import IDENTITY, NEED_BIT, NEEDS, distances


def fewest_cnots(needed):
    """To visit these parities and end on a permutation, by plain breadth-first search."""
    front = seen = {(frozenset([1, 2, 4, 8]), frozenset(needed))}
    for steps in itertools.count():
        if (frozenset([1, 2, 4, 8]), frozenset()) in front:
            return steps
        front = {
            (wires - {target} | {control ^ target}, left - {control ^ target})
            for wires, left in front
            for control, target in itertools.permutations(wires, 2)
        } - seen
        seen = seen | front


def test_the_group_has_its_known_size_and_diameter():
    lengths = distances().to_identity
    assert np.bincount(lengths[lengths < 255]).tolist() == [
        *(1, 12, 96, 542, 2058, 5316, 7530, 4058, 541, 6)
    ]


def test_distances_with_parities_to_visit():
    tables, rng = distances(), random.Random(0)
    parities = [parity for parity in range(16) if parity.bit_count() > 1]
    for size in 0, 1, 2, 3, 4, 5:
        needed = rng.sample(parities, size)
        state = int(tables.shape[IDENTITY]) * NEEDS + NEED_BIT[needed].sum()
        assert tables.to_goal[state] == fewest_cnots(needed)
