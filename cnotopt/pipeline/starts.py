"""Other circuits for the annealer to start from, built anew from the rotations."""

from functools import partial

from cnotopt.anneal.piece import Piece
from cnotopt.anneal.ranking import cnot_price
from cnotopt.clifford.ops import on_own_wires, rotation_ops
from cnotopt.clifford.rotation_form import rotation_form
from cnotopt.passes.graysynth.rebuild import by_graysynth
from cnotopt.passes.network.portfolio import pauli_network
from cnotopt.passes.stretches import Stretch, Ways, rebuilt
from cnotopt.pipeline import tuning
from cnotopt.pipeline.plan import Plan
from cnotopt.problem import NO_CAP, Problem


def in_gray_order(plan: Plan, piece: Piece) -> Piece:
    """The piece by GraySynth."""

    def build(stretch: Stretch) -> Ways:
        yield by_graysynth(stretch.piece.ops, stretch.piece.width, plan.options.seed, plan.workers)

    return [*rebuilt(piece, plan.capped(NO_CAP).problem, build), piece][0]


def as_networks(plan: Plan, piece: Piece, fewest_cnots: int) -> list[Piece]:
    """Greedy Pauli networks, unless the cap leaves them no hope against the best start so far."""
    is_tight = plan.goal.t_depth < min(2 * piece.t_depth, piece.t_count)
    if is_tight and piece.t_count > tuning.FEW_T_GATES * fewest_cnots:
        return []

    def build(stretch: Stretch) -> Ways:
        if _is_quick_to_set_up(plan, stretch.piece) and _sample_shows_hope(plan, stretch.piece):
            yield from _networks(plan, stretch)

    return rebuilt(piece, plan.problem, build)


def _is_quick_to_set_up(plan: Plan, piece: Piece) -> bool:
    """A search begins with a product of dense matrices, which no stop can cut short."""
    size = (int(rotation_ops(piece.ops).sum()) + piece.width) * piece.width**2
    is_uniform = plan.problem.device.is_uniform
    if size > (tuning.MOST_NETWORK_SIZE if is_uniform else tuning.MOST_NETWORK_SIZE_ON_EDGES):
        return False
    seconds = plan.workers.stop.seconds_left()
    if seconds is not None and size > seconds * tuning.NETWORK_SIZE_A_SECOND:
        plan.workers.stop.note_haste()
        return False
    return True


def _sample_shows_hope(plan: Plan, piece: Piece) -> bool:
    """Whether one greedy search of a long piece's middle comes near a quick annealing of it."""
    if piece.cnots < tuning.LONG_PIECE or not plan.problem.device.is_uniform:
        return True
    size = len(piece.ops) * tuning.SAMPLE_CNOTS // piece.cnots
    ops, wires = on_own_wires(piece.ops[len(piece.ops) // 2 :][:size])
    sample = Piece.whole(ops, range(len(wires)))
    form, _ = rotation_form(ops, sample.width)
    share = tuning.SAMPLE_MOVES / max(plan.allowance.moves_for(sample.cnots), 1)
    annealing = tuning.QUENCH._replace(name="network", work_share=share, time_share=0.3)
    quenched = plan.under(problem := Problem.plain(sample.width)).anneal([sample], annealing)
    job = partial(pauli_network, form, problem, 0, ceiling=tuning.NETWORK_CEILING * quenched.cnots)
    return any(plan.workers.map(job, [plan.options.seed], "network"))


def _networks(plan: Plan, stretch: Stretch) -> Ways:
    """The network that each job finds for a stretch, if it is below the ceiling."""
    own, problem, allowance = stretch.piece, stretch.problem, plan.allowance
    form, _ = rotation_form(own.ops, own.width)
    size = min(own.cnots, form.width * (len(form.axes) + form.width))
    # Annealing adds little to a long or a wide network, and next to nothing to a Clifford.
    extent = max(size / tuning.LONG_NETWORK, (form.width / tuning.WIDE_NETWORK) ** 2)
    share = min(max(allowance.network_share, extent), 1) if len(form.axes) else 1
    work = share * allowance.work_for(int(size / stretch.share)) * stretch.share
    ceiling = tuning.NETWORK_CEILING * cnot_price(problem.device, own.ops)
    job = partial(pauli_network, form, problem, work / tuning.NETWORK_JOBS, ceiling=ceiling)
    yield from filter(None, plan.workers.map(job, plan.seeds(tuning.NETWORK_JOBS), "network"))
