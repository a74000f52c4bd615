"""What the search leaves out on large circuits, and what it must still find."""

import numpy as np
import pytest

import cnotopt
from benchmarks.scale import random_case, trotter_qc
from cnotopt.anneal.piece import Piece
from cnotopt.bench.generators import generate
from cnotopt.circuit.lowering import lower
from cnotopt.circuit.netlist import CNOT
from cnotopt.clifford.ops import op_array
from cnotopt.passes import numerical
from cnotopt.pipeline import starts
from cnotopt.pipeline.options import Options
from cnotopt.pipeline.plan import Plan
from cnotopt.problem import Problem
from cnotopt.runtime.workers import Stop, open_workers
from tests.stops import StopAtPoll


@pytest.fixture
def networks_tried(monkeypatch):
    """A function that tells whether the whole of a piece gets a network search."""

    def tried(ops, width, seconds=None):
        calls = []
        monkeypatch.setattr(starts, "_networks", lambda *args: calls.append(args) or [])
        piece = Piece.whole(ops, range(width))
        with open_workers(1, None, Stop(seconds), None) as workers:
            plan = Plan(Problem.plain(width), Options(effort="fast"), None, workers, None)
            starts.as_networks(plan, piece, piece.cnots)
        return bool(calls)

    return tried


def ops_of(text):
    return op_array(lower(cnotopt.loads(text)).ops)


def ladder(width):
    return np.array([(CNOT, wire, wire + 1) for wire in range(width - 1)])


def test_a_sample_tells_chemistry_from_random_gates(networks_tried):
    assert networks_tried(ops_of(trotter_qc(80_000, 30)), 30)
    assert not networks_tried(ops_of(random_case(80_000, 30).files["in.qc"]), 30)


def test_no_network_is_set_up_on_thousands_of_wires_or_past_the_time_limit(networks_tried):
    assert networks_tried(ladder(2000), 2000)
    assert not networks_tried(ladder(2000), 2000, seconds=1)
    assert not networks_tried(ladder(6000), 6000)


def test_fast_more_than_halves_the_cnots_of_a_long_random_circuit():
    circuit = cnotopt.loads(random_case(20_000, 50).files["in.qc"])
    result = cnotopt.optimize(circuit, effort="fast", jobs=1)
    assert result.after.cnot < 0.46 * result.before.cnot


@pytest.mark.parametrize("polls", range(5))
def test_a_stop_while_blocks_are_laid_out_loses_no_gate(polls):
    text = trotter_qc(3500, 12).replace("BEGIN", "BEGIN\nRz(1e-13) q0")
    netlist = lower(cnotopt.loads(text))
    limits = numerical.Limits(0, None, len(netlist.ops))
    near, error = numerical.rewrite_within(netlist, 1e-9, limits, StopAtPoll(polls))
    assert error > 0
    assert near.ops == netlist.ops[1:]


def test_a_long_ladder_of_toffolis_loses_two_fifths_of_its_cnots_under_the_cap():
    result = cnotopt.optimize(generate("tof_100"), effort="fast")
    assert result.after.cnot < 0.6 * result.before.cnot
