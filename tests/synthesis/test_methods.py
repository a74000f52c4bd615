from collections import Counter
from itertools import combinations

import numpy as np
import pytest

from cnotopt import synthesize
from cnotopt.synthesis.methods import greedy_ge, syndrome_ip
from cnotopt.synthesis.names import COST_FUNCTIONS, LU_STRATEGIES, METHODS, VARIANTS
from cnotopt.synthesis.parities import GrowingCircuit
from tests.synthesis.oracles import (
    assert_implements,
    fewest_cnots,
    matrix_from,
    random_operator,
    rows_of,
    simulate,
)


def checked_length(matrix, method, permute=True, **options):
    found = synthesize(matrix, method, "fast", permute, **options)
    assert_implements(found, matrix, permute)
    assert found.method == method
    return len(found.cnots)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("permute", [False, True])
def test_every_method_at_every_kind_of_size(method, permute):
    for size in 1, 2, 3, 5, 8, 13, 31, 33, 64, 65, 130:
        if size <= (METHODS[method].most_wires or size) and (method != "syndrome-ip" or size < 31):
            matrix = random_operator(size, size, cnots=None if size < 20 else 2 * size)
            checked_length(matrix, method, permute)


@pytest.mark.parametrize("method", METHODS)
def test_permutation_matrices_are_free_if_outputs_may_be_permuted(method):
    assert checked_length(np.eye(4, dtype=int), method, permute=False) == 0
    cycle = np.eye(4, dtype=int)[[1, 2, 3, 0]]
    assert checked_length(cycle, method, permute=False) >= 9
    assert checked_length(cycle, method) == 0 or method in ("gauss", "pmh")


@pytest.mark.parametrize(
    ("method", "options"),
    [
        *(("greedy-ge", {"lu": lu}) for lu in LU_STRATEGIES),
        *(("syndrome-isd", {"lu": lu, "tries": 3}) for lu in LU_STRATEGIES[1:]),
        *(("syndrome", {"width": w, "depth": d}) for w, d in [(1, 1), (60, 2), (5, 3), (2, 6)]),
        *(("pmh", {"section": section}) for section in (1, 2, 3, 5, 16)),
        *((method, {"width": 1}) for method in ("beam", "syndrome-beam")),
        *(("syndrome-beam", {"variant": variant}) for variant in (*VARIANTS, "all")),
    ],
)
@pytest.mark.parametrize("permute", [False, True])
def test_every_option(method, options, permute):
    checked_length(random_operator(14, 0), method, permute, **options)


@pytest.mark.parametrize("method", ["pmh", "greedy-ge", "syndrome-isd", "syndrome-beam"])
def test_dense_matrices_of_two_words_take_fewer_cnots_than_gauss(method):
    matrix = random_operator(70, 0)
    assert checked_length(matrix, method) < 0.7 * checked_length(matrix, "gauss")


def test_pmh_picks_a_section_size_near_the_best():
    for size in 12, 50, 300:
        matrix = random_operator(size, 0)
        lengths = [
            len(synthesize(matrix, "pmh", variant="plain", section=section).cnots)
            for section in (None, *range(1, 9))
        ]
        assert lengths[0] <= 1.02 * min(lengths)


def first_algorithm_of_the_paper(rows):
    """Narrow the rows down, column by column, to the two that start most alike."""
    additions = []
    while rows != simulate([], len(rows)):
        group, column = range(len(rows)), 0
        while len(group) > 2:
            ones = [row for row in group if rows[row] >> column & 1]
            group = ones if len(ones) > 1 else [row for row in group if row not in ones]
            column += 1
        rows[group[1]] ^= rows[group[0]]
        additions.append(tuple(group))
    return additions


@pytest.mark.parametrize(("size", "density"), [(2, 1), (10, 0.5), (40, 0.5), (150, 0.01)])
def test_fast_greedy_ge_makes_the_additions_of_the_plain_one(size, density):
    below = np.tril(np.random.default_rng(size).random((size, size)) < density, -1)
    lower = (below | np.eye(size, dtype=bool)).astype(np.uint8)
    fast = map(tuple, greedy_ge.build_lower(lower).tolist())
    assert Counter(fast) == Counter(first_algorithm_of_the_paper(rows_of(lower)))


@pytest.mark.parametrize("cost", COST_FUNCTIONS)
def test_each_cost_function_recovers_a_short_circuit(cost):
    assert checked_length(random_operator(30, 1, cnots=25), "greedy", cost=cost) <= 25


def test_wider_beams_are_shorter():
    matrix = random_operator(14, 2)
    assert checked_length(matrix, "beam", width=200) < checked_length(matrix, "beam", width=1)


@pytest.mark.parametrize("size", [2, 3, 4])
@pytest.mark.parametrize("permute", [False, True])
def test_exact_is_as_short_as_a_search_of_the_whole_group(size, permute):
    for seed in range(40):
        matrix = random_operator(size, seed)
        assert checked_length(matrix, "exact", permute) == fewest_cnots(matrix, permute)


def test_exact_on_five_wires():
    # A cycle of n wires is known to take 3 (n - 1) CNOTs, and no matrix takes more.
    assert checked_length(matrix_from([2, 4, 8, 16, 1]), "exact", permute=False) == 12
    for seed in range(10):
        matrix = random_operator(5, seed)
        assert checked_length(matrix, "exact") == checked_length(matrix, "beam", width=2000)


def test_the_integer_program_finds_the_fewest_parities():
    rng, circuit = np.random.default_rng(0), GrowingCircuit(12)
    for wire in range(12):
        circuit.add_wire(rng.integers(len(circuit.parities), size=min(wire, 1)).tolist())
    parities = circuit.parities[:, 0].tolist()
    fewest = {}
    for count in range(6, 0, -1):
        sums = np.bitwise_xor.reduce(list(combinations(parities, count)), axis=1)
        fewest |= dict.fromkeys(sums.tolist(), count)

    def is_hard(goal):
        return (
            len(syndrome_ip.greedy.decode(circuit.parities, np.array([goal]), 60, 2)) > fewest[goal]
        )

    hard = [goal for goal in sorted(fewest) if fewest[goal] > 3 and is_hard(goal)][:3]
    assert hard
    for goal in hard:
        chosen = syndrome_ip.decode(circuit, np.array([goal]), nodes=1000)
        assert len(chosen) == fewest[goal]
        assert np.bitwise_xor.reduce([parities[index] for index in chosen]) == goal
