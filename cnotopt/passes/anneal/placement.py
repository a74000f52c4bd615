"""Turning a route into gates: where each phase goes, and what the result costs.

An S term needs no visit of its own. S on all seven parities of any three wires is the identity,
so adding such sets moves S terms onto parities that the route does visit, at best onto a T. If
none will do, a CZ can leave the window as a CNOT after an H.
"""

import numpy as np

from cnotopt.circuit.netlist import CNOT, H
from cnotopt.gf2.bits import lowest_bit, popcount
from cnotopt.passes.anneal.route import MOST_STEPS
from cnotopt.passes.anneal.window import add_cz, add_eighths
from cnotopt.passes.anneal.zipper import Zipper, term_depth
from cnotopt.runtime.arrays import Record, Records
from cnotopt.runtime.jit import inline, spliced
from cnotopt.runtime.rng import random_below

MOST_GATES = MOST_STEPS + 5
_NO_WAY = 1 << 30

# The 32 sets of parities on which S gates multiply to the identity: a Reed-Muller code.
_S_IDENTITIES = np.array(
    [
        sum(((parity & normal).bit_count() + side) % 2 << parity for parity in range(1, 16))
        for side in range(2)
        for normal in range(16)
    ]
)

PLAN = np.dtype(
    [
        ("gates", "i8"),
        ("cnots", "i8"),
        ("phases", "i8"),
        ("identity", "i8"),  # the set of parities that gain an S
        ("cz_control", "i8"),  # the slots of the CZ that leaves; the target is -1 if none does
        ("cz_target", "i8"),
        ("output", "i8", 4),  # by slot: the window's slot whose end it becomes
        ("parity", "i8", 4),
        ("level", "i8", 4),
        ("depth", "i8", 4),
        ("behind", "i8", 4),  # the wire's own fields, while it is being renamed
        ("label", "i8", 4),
        ("last", "i8", 4),  # the term after its last gate
        ("term", "i8", 16),  # those not yet placed
        ("code", "i8", MOST_GATES),
        ("slot", "i8", (MOST_GATES, 2)),
        ("before", "i8", (MOST_GATES, 2)),  # the terms just before each gate
    ],
    align=True,
)


@spliced
def settle_s_terms(
    zipper: Zipper, window: Record, goal: Record, end: Record, plan: Record, may_cross: bool
) -> bool:
    """Choose the identity, and if need be the CZ, that leave S terms on visited parities only."""
    plan.cz_target = -1
    if _choose_identity(zipper, plan, goal.s_terms, goal.t_terms, end.visited):
        return True
    first = random_below(zipper.rng, 16)
    for pair in range(16 if may_cross else 0):
        control, target = (pair ^ first) >> 2, (pair ^ first) & 3
        if control != target and control < window.slots and window.at_h >> plan.output[target] & 1:
            one, other = end.parity[control], end.parity[target]
            s_terms = goal.s_terms ^ (1 << one | 1 << other | 1 << (one ^ other))
            if _choose_identity(zipper, plan, s_terms, goal.t_terms, end.visited):
                plan.cz_control, plan.cz_target = control, target
                return True
    return False


@spliced
def lay_out(
    zipper: Zipper, window: Record, goal: Record, steps: Records, plan: Record, hasty: bool
) -> None:
    """Write the route's gates and terms into the plan. `hasty` puts depth before T-depth."""
    length = plan.cnots
    _gather_terms(window, steps[length], plan)
    plan.gates = 0
    for slot in range(window.slots):
        plan.parity[slot], plan.level[slot] = 1 << slot, steps[0].level[slot]
        plan.depth[slot] = zipper.nodes[zipper.wires[window.wire[slot]].behind].depth
    for index in range(1, length + 1):
        _add_cnot(plan, steps[index].move >> 2, steps[index].move & 3, goal.put_off, hasty)
    if plan.cz_target >= 0:
        _add_h(plan, plan.cz_target)
        _add_cnot(plan, plan.cz_control, plan.cz_target, 0, hasty)
        plan.cnots += 1
    for slot in range(window.slots):
        if window.at_h >> plan.output[slot] & 1:
            if slot != plan.cz_target:
                _add_h(plan, slot)
            plan.last[slot] = window.beyond[plan.output[slot]]
            plan.level[slot] += plan.last[slot] & 1
        else:
            plan.last[slot] = _place(plan, slot)


@inline
def _choose_identity(
    zipper: Zipper, plan: Record, s_terms: int, t_terms: int, visited: int
) -> bool:
    plan.identity = plan.phases = 0
    if not s_terms & ~t_terms:
        return True
    best = _NO_WAY
    shuffle = random_below(zipper.rng, 32)
    for index in range(32):
        left = (s_terms ^ _S_IDENTITIES[index]) & ~t_terms
        best = min(best, _NO_WAY if left & ~visited else popcount(left) << 5 | index ^ shuffle)
    plan.identity, plan.phases = _S_IDENTITIES[best & 31 ^ shuffle], best >> 5
    return best < _NO_WAY


@inline
def _gather_terms(window: Record, end: Record, plan: Record) -> None:
    for parity in range(16):
        plan.term[parity] = window.term[parity]
        add_eighths(plan.term, parity, 2 * (plan.identity >> parity & 1))
    if plan.cz_target >= 0:
        add_cz(plan.term, end.parity[plan.cz_control], end.parity[plan.cz_target])
    z_slots = 0  # Z on a parity is Z on each of its wires
    for parity in range(1, 16):
        if plan.term[parity] == 4:
            plan.term[parity] = 0
            z_slots ^= parity
    while z_slots:
        plan.term[1 << lowest_bit(z_slots)] ^= 4
        z_slots &= z_slots - 1


@inline
def _place(plan: Record, slot: int) -> int:
    term: int = plan.term[plan.parity[slot]]
    plan.term[plan.parity[slot]] = 0
    plan.level[slot] += term & 1
    plan.depth[slot] += term_depth(term)
    return term


@inline
def _fits_in_wait(plan: Record, slot: int, other: int, hasty: bool) -> bool:
    if plan.term[plan.parity[slot]] & 1 and not hasty:
        return bool(plan.level[slot] < plan.level[other])
    return bool(plan.depth[slot] < plan.depth[other])


@inline
def _add_cnot(plan: Record, control: int, target: int, put_off: int, hasty: bool) -> None:
    gate = plan.gates
    plan.gates += 1
    plan.code[gate], plan.slot[gate, 0], plan.slot[gate, 1] = CNOT, control, target
    is_due = not put_off >> plan.parity[target] & 1 or _fits_in_wait(plan, target, control, hasty)
    plan.before[gate, 1] = _place(plan, target) if is_due else 0
    is_due = _fits_in_wait(plan, control, target, hasty)
    plan.before[gate, 0] = _place(plan, control) if is_due else 0
    plan.level[control] = plan.level[target] = max(plan.level[control], plan.level[target])
    plan.depth[control] = plan.depth[target] = max(plan.depth[control], plan.depth[target]) + 1
    plan.parity[target] ^= plan.parity[control]


@inline
def _add_h(plan: Record, slot: int) -> None:
    gate = plan.gates
    plan.gates += 1
    plan.code[gate], plan.slot[gate, 0], plan.slot[gate, 1] = H, slot, slot
    plan.before[gate, 0] = _place(plan, slot)
    plan.depth[slot] += 1
    plan.parity[slot] = 0  # no term of the window's can follow
