import numpy as np
import pytest

from cnotopt.gf2.basis import Basis, combination, dependencies
from cnotopt.gf2.bits import pack, unpack
from cnotopt.gf2.elimination import inverse, rank
from cnotopt.gf2.lu import decompose
from cnotopt.gf2.product import product
from tests.synthesis.oracles import random_operator, rows_of

SIZES = [1, 2, 7, 64, 65, 130]


def plain_rank(matrix):
    basis = []
    for row in rows_of(matrix):
        for vector in basis:
            row = min(row, row ^ vector)
        basis += [row] if row else []
    return len(basis)


@pytest.mark.parametrize("size", SIZES)
def test_packing_puts_column_j_in_bit_j(size):
    matrix = random_operator(size, 0)
    assert [int.from_bytes(row.tobytes(), "little") for row in pack(matrix)] == rows_of(matrix)
    assert np.array_equal(unpack(pack(matrix), size), matrix)


@pytest.mark.parametrize("size", SIZES)
def test_a_packed_product_is_numpys_modulo_two(size):
    rng = np.random.default_rng(size)
    left, right = rng.integers(2, size=(5, size)), rng.integers(2, size=(size, size + 3))
    assert np.array_equal(unpack(product(pack(left), pack(right)), size + 3), left @ right % 2)


@pytest.mark.parametrize("size", SIZES)
def test_a_matrix_times_its_inverse_is_the_identity(size):
    matrix = random_operator(size, 1)
    assert np.array_equal(matrix @ inverse(matrix) % 2, np.eye(size))


def test_a_singular_matrix_has_no_inverse():
    with pytest.raises(ValueError, match="singular"):
        inverse(np.ones((2, 2), np.uint8))


@pytest.mark.parametrize("size", SIZES)
@pytest.mark.parametrize("density", [0, 0.01, 0.05, 0.5])
def test_rank(size, density):
    matrix = (np.random.default_rng(size).random((size, size)) < density).astype(np.uint8)
    assert rank(matrix) == plain_rank(matrix)


@pytest.mark.parametrize("size", [1, 2, 7, 65])
@pytest.mark.parametrize("strategy", ["standard", "sparse", "cost"])
@pytest.mark.parametrize("diagonal", [False, True])
def test_the_factors_are_triangular_and_give_the_matrix(size, strategy, diagonal):
    matrix = random_operator(size, 2)
    lower, upper, rows, columns = decompose(matrix, strategy, diagonal)
    assert not np.triu(lower, 1).any() and not np.tril(upper, -1).any()
    assert np.array_equal(lower @ upper % 2, matrix[rows][:, columns])


def test_the_cost_strategy_picks_the_pivot_that_leaves_the_fewest_ones():
    matrix = random_operator(9, 3)
    left = {
        (row, column): (matrix ^ np.outer(matrix[:, column], matrix[row])).sum()
        for row, column in np.argwhere(matrix).tolist()
    }
    factors = decompose(matrix, "cost")
    assert left[factors.rows[0], factors.columns[0]] == min(left.values())


@pytest.mark.parametrize("strategy", ["sparse", "cost"])
def test_chosen_pivots_keep_the_factors_of_a_sparse_matrix_sparse(strategy):
    matrix = random_operator(40, 4, cnots=80)
    chosen, standard = decompose(matrix, strategy), decompose(matrix, "standard")
    assert chosen.lower.sum() + chosen.upper.sum() < standard.lower.sum() + standard.upper.sum()


def test_a_basis_agrees_with_listing_its_span():
    rng = np.random.default_rng(0)
    for count in range(9):
        vectors = rng.integers(0, 64, count).tolist()
        basis, span = Basis(vectors), {0}
        for vector in vectors:
            span |= {vector ^ other for other in span}
        assert 1 << len(basis) == len(span)
        for vector in range(64):
            remainder, coordinates = basis.reduced(vector)
            assert remainder == min(vector ^ other for other in span)
            assert remainder ^ combination(basis.vectors, coordinates) == vector
            assert (basis.coordinates(vector) is not None) == (vector in span)
        zero_sums = dependencies(vectors)
        assert len(Basis(zero_sums)) == count - len(basis)
        assert not any(combination(vectors, chosen) for chosen in zero_sums)
