"""The rounds of a run. Most runs have a single `exact_round`:

circuit -> rotations -> fewer rotations -> starts -> annealing -> gates -> proof
"""

from dataclasses import replace

from cnotopt.formats.added_wires import without_idle_ancillas
from cnotopt.pipeline.ancillas import reading_later, within_room
from cnotopt.pipeline.candidate import Candidate
from cnotopt.pipeline.draft import Draft
from cnotopt.pipeline.freedoms import pruned
from cnotopt.pipeline.objectives import Found, search
from cnotopt.pipeline.placing import following
from cnotopt.pipeline.plan import Plan
from cnotopt.pipeline.result import Journal
from cnotopt.pipeline.tolerance import approximated
from cnotopt.pipeline.tuning import TOLERANCE_TIME_SHARE


def improved(given: Candidate, plan: Plan) -> tuple[Candidate, Found]:
    """The best of all rounds, proved, and what the main round's search ended with."""
    given = pruned(given, plan)
    near = approximated(given, plan, plan.workers.stop.within(TOLERANCE_TIME_SHARE))
    main = reading_later(plan, near)
    best, found = exact_round(near, main)
    has_zeros = main is not plan or plan.problem.ends.zero
    plan = plan.capped(found.plan.goal.t_depth)
    if _tries_fewer_t_gates(plan) and best.costs.t_count and not plan.workers.stop:
        best = _after_t_count_round(near, best, plan)
    if _tries_wide_layers(plan) and best.costs.t_count and not plan.workers.stop:
        best = _after_ancilla_round(near, best, plan)
    if has_zeros and plan.problem.ends.read is not None and not plan.workers.stop:
        best = _after_measured_round(best, following(plan, given, best))
    if plan.options.tolerance:
        best = _after_numerical_round(given, best, following(plan, given, best))
    return best, found


def exact_round(given: Candidate, plan: Plan) -> tuple[Candidate, Found]:
    """The best circuit found, proved equal. With nothing gained, it has the given gates."""
    draft = Draft.of(given.circuit, plan)  # rotations, merged
    found = search(plan.under(draft.problem(plan.problem)), draft)  # fewer T, starts, annealing
    gates = found.draft.finished(found.piece)
    best = Candidate.of(without_idle_ancillas(gates, given.circuit, plan.problem.device.is_uniform))
    if plan.goal.minimize != "cnot" or best.costs.cnot >= draft.costs(draft.body).cnot:
        merged = [] if plan.workers.stop else [Candidate.of(draft.unsearched())]
        best = plan.capped(found.plan.goal.t_depth).best_of(plan.unchanged(given), *merged, best)
    plan.journal.note("schedule", best.costs)
    proved = given.then(best, found.fallback, draft.ends)  # proof
    if proved.circuit is found.fallback:  # it keeps the cap that was asked for, but no lower one
        found = found._replace(plan=found.plan.capped(plan.goal.t_depth))
    return proved, found


def _tries_fewer_t_gates(plan: Plan) -> bool:
    """Fewer T gates mostly take more CNOTs, but not always."""
    is_open = not plan.options.blocks_only and not plan.options.keep_toffolis
    return is_open and plan.allowance.t_count_round and plan.goal.minimize == "cnot"


def _after_t_count_round(given: Candidate, best: Candidate, plan: Plan) -> Candidate:
    """The best so far, or what a short round from the fewest T gates makes, if that is better."""
    aside = plan.follow_up("t-count").capped(max(plan.goal.t_depth, given.costs.t_depth))
    rival, _ = exact_round(given, aside._replace(journal=Journal()))
    best = plan.best_of(best, rival)
    plan.journal.note("t-count", best.costs)
    return best


def _tries_wide_layers(plan: Plan) -> bool:
    options = plan.options
    is_free = options.coupling is None and options.device is None
    is_open = is_free and not (options.tpar or options.keep_toffolis)
    return is_open and bool(options.ancillas) and plan.goal.minimize == "depth"


def _after_ancilla_round(given: Candidate, best: Candidate, plan: Plan) -> Candidate:
    """Wide T layers are sometimes far shallower. A short round sees, and a full one follows up."""
    aside = plan._replace(journal=Journal())
    short = aside.follow_up("depth")
    short = short._replace(options=replace(short.options, tpar=True, max_t_depth=None))
    rival, _ = exact_round(given, reading_later(short, given))
    if len(rival.circuit.wires) > len(given.circuit.wires) and plan.best_of(best, rival) is rival:
        best = plan.best_of(rival, exact_round(rival, within_room(aside, 0))[0])
        plan.journal.note("ancillas", best.costs)
    return best


def _short(plan: Plan) -> Plan:
    """The plan of a round that sets out with its T costs settled."""
    return plan.follow_up("depth" if plan.goal.minimize == "depth" else "cnot")


def _after_measured_round(best: Candidate, plan: Plan) -> Candidate:
    """The main round had the wires in |0>. A short one now has the measured bits."""
    short = _short(plan)
    ends = plan.problem.ends._replace(zero=frozenset())
    short = short.under(short.problem._replace(ends=ends))._replace(journal=Journal())
    best = plan.best_of(best, exact_round(pruned(best, plan), short)[0])
    plan.journal.note("measured", best.costs)
    return best


def _after_numerical_round(given: Candidate, best: Candidate, plan: Plan) -> Candidate:
    """Spend the rest of the tolerance on the best so far, and search briefly from there.

    Each such round goes on from the last, for as long as they gain.
    """
    unchanged = plan.unchanged(given)
    for seed in plan.seeds(plan.allowance.numerical_rounds):
        if (near := approximated(best, plan, plan.workers.stop)) is best:
            break
        plan.journal.note("numerical", near.costs)
        short = _short(plan).seeded(seed)
        last, best = best, plan.best_of(best, exact_round(near, short)[0])
        plan = following(plan, last, best)
        if best.costs.cnot >= last.costs.cnot:
            break
    return plan.best_of(unchanged, best)
