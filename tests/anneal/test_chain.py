import random
from dataclasses import replace

import numpy as np
import pytest

from cnotopt.anneal.chain import Chain, Heat, run_chain
from cnotopt.anneal.piece import Piece
from cnotopt.anneal.tables import CLIFFORD, LINEAR, PERMUTING, tables
from cnotopt.circuit.device import Device
from cnotopt.circuit.lowering import lower, to_gates
from cnotopt.circuit.netlist import CNOT
from cnotopt.clifford.ops import op_array, op_list
from cnotopt.problem import Problem
from cnotopt.runtime.workers import Stop
from tests.oracle import from_ops, qc, random_circuit, same_unitary


def annealed(piece, problem, seed=0, **heat):
    return run_chain(
        Chain(piece, problem, Heat((0.3, 0.1), **heat), (0, 1), 4000, seed), Stop()
    ).best


def piece_of(netlist):
    return Piece.whole(op_array(netlist.ops), range(netlist.width))


def test_the_states_are_the_groups_up_to_one_wire_gates():
    assert len(tables(CLIFFORD, False).children) == 1451520 // 6**3  # Sp(6, 2)
    assert len(tables(LINEAR, False).children) == 15 * 14 * 12 * 8  # GL(4, 2)
    goals = tables(LINEAR, False).reach[PERMUTING, 0]
    assert np.count_nonzero(goals) == 24


@pytest.mark.parametrize("seed", range(60))
def test_the_unitary_and_the_cap_are_kept(seed):
    walls = seed % 4 == 0
    circuit = random_circuit(seed, 2 + seed % 5, 60, seed % 2, walls)
    netlist = lower(circuit)
    piece = piece_of(netlist)
    problem = Problem.plain(piece.width).capped(piece.t_depth)
    heat = {"clifford_share": seed % 3 / 2, "depth_price": 0.1 * (seed % 5 == 0)}
    problem = problem.fixed() if walls else problem
    best = annealed(annealed(piece, problem, seed, **heat), problem, seed, **heat)
    assert best.t_depth <= piece.t_depth
    assert best.cnots <= piece.cnots
    gates = to_gates(op_list(best.restored().ops), netlist)
    assert same_unitary(circuit, replace(circuit, gates=gates))


@pytest.mark.parametrize("seed", range(24))
def test_cnots_to_wires_outside_a_window_keep_the_unitary_and_the_cap(seed):
    circuit = random_circuit(seed, 7 + seed % 2, 90, seed % 2, False)
    netlist = lower(circuit)
    piece = piece_of(netlist)
    heat = {"clifford_share": seed % 3 / 2, "depth_price": 0.1 * (seed % 4 < 2)}
    best = annealed(piece, Problem.plain(piece.width).capped(piece.t_depth), seed, **heat)
    assert best.t_depth <= piece.t_depth and best.cnots < piece.cnots
    gates = to_gates(op_list(best.restored().ops), netlist)
    assert same_unitary(circuit, replace(circuit, gates=gates))


def test_a_window_sees_past_cnots_that_lead_out_of_it():
    """Wire 0's two CNOTs with wire 1 cancel, and lie eight others apart. One sweep is enough."""
    ops = [(CNOT, 0, target) for target in (1, *range(2, 10), 1)]
    chain = Chain(
        Piece.whole(op_array(ops), range(10)),
        Problem.plain(10).fixed(),
        Heat((0.01, 0.01), clifford_share=0),
        (0, 1),
        moves=1,
        seed=0,
    )
    best = run_chain(chain, Stop()).best
    assert best.cnots == 8
    assert same_unitary(from_ops(ops, 10), from_ops(op_list(best.ops), 10))


@pytest.mark.parametrize("share", [0, 0.5])
def test_gates_stay_on_a_device(share):
    rng, pairs = random.Random(0), [(0, 1), (1, 2), (2, 3), (1, 4), (2, 4), (3, 5)]
    ops = [(CNOT, *rng.sample(rng.choice(pairs), 2)) for _ in range(120)]
    device = Device(6, frozenset(pairs))
    piece = Piece.whole(op_array(ops), range(6))
    best = annealed(piece, Problem(device), clifford_share=share)
    assert best.cnots < 60
    assert all(device.joins(a, b) for code, a, b in op_list(best.ops) if code == CNOT)
    assert share or len(best.ops) == best.cnots
    assert same_unitary(from_ops(ops, 6), from_ops(op_list(best.ops), 6))


@pytest.mark.parametrize("seed", range(20))
def test_linear_windows_keep_a_circuit_of_cnots_to_cnots(seed):
    rng = random.Random(seed)
    ops = [(CNOT, *rng.sample(range(7), 2)) for _ in range(60)]
    best = annealed(Piece.whole(op_array(ops), range(7)), Problem.plain(7), seed, clifford_share=0)
    assert len(best.ops) == best.cnots
    assert same_unitary(from_ops(ops, 7), from_ops(op_list(best.restored().ops), 7))


def test_t_depth_above_the_cap_is_squeezed():
    serial = qc("T a / tof a b / T b / tof a b / tof b c / T c / tof b c")
    piece = piece_of(lower(serial))
    best = annealed(piece, Problem.plain(3).capped(1), overshoot_price=2).restored()
    assert (piece.t_depth, best.t_depth) == (3, 1)
    assert same_unitary(serial, from_ops(op_list(best.ops), 3))
