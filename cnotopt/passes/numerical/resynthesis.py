"""Replacing a run or a block by a cheaper one, at an error that is measured on their matrices.

No T gate is made here, so neither T-count nor T-depth can rise: snapping makes them afterwards.
"""

from functools import cache
from typing import Generic, NamedTuple, TypeVar

from cnotopt.circuit.netlist import CNOT, ROTATION, count, is_t
from cnotopt.passes.numerical.account import Account
from cnotopt.passes.numerical.blocks import LocalOps, OneWireRun, PairBlock, PairBlocks, Patch
from cnotopt.passes.numerical.euler import (
    Bloch,
    bloch_of,
    euler_ops,
    product,
    transposed,
    turn_count,
)
from cnotopt.passes.numerical.gauge import aligned
from cnotopt.passes.numerical.kak import Kak, core_ops, fewest_cnots, kak_of, rounded
from cnotopt.passes.numerical.matrices import distance, matrix_of, one_wire_entries

_ANY_ANGLE = 1.0

New = TypeVar("New")


class _Rewrite(NamedTuple, Generic[New]):
    new: New
    error: float
    phase: float
    more_rotations: int


class PairRewriter:
    """Rewrites layouts, and books what that spends. Equal blocks are worked out once."""

    def __init__(self, account: Account, epsilon: float) -> None:
        """`epsilon` is what one dropped angle may cost."""
        self._account, self._epsilon = account, epsilon
        self._any_angle = account.argument_of(_ANY_ANGLE)
        self._bloch = cache(lambda run: bloch_of(one_wire_entries(run, account)))
        self._kak = cache(lambda core: kak_of(matrix_of(core, 2, account)))
        self._may_shrink = cache(self._is_loose)
        self._fused, self._shortened = cache(self._fusion), cache(self._shortening)

    def fuse(self, layout: PairBlocks, run: OneWireRun) -> None:
        """Rewrite a run if that leaves fewer rotations."""
        if len(run.ops) > 1 and (found := self._fused(run.ops)) and self._account.pay(*found[1:]):
            layout.replace_run(run, found.new)

    def shorten(
        self, layout: PairBlocks, block: PairBlock, error: float, adds_rotations: bool
    ) -> list[PairBlock]:
        """Rewrite a block to have fewer CNOTs within this error, or else fewer rotations.

        Returns the blocks that have grown.
        """
        account, cnots = self._account, block.cnots
        if cnots < 2 or not self._may_shrink(core := tuple(block.core)):
            return []
        fewest = fewest_cnots(self._kak(core), min(error, account.spare_error))
        if fewest >= cnots:
            fewest = fewest_cnots(self._kak(core), self._epsilon)
            if fewest > cnots or not count(core, ROTATION):
                return []
        most = -1 if fewest == cnots else account.spare_rotations if adds_rotations else 0
        found = self._shortened(block.patch(), fewest, fewest < cnots)
        if found and found.more_rotations <= most and account.pay(*found[1:]):
            return layout.replace_block(block, found.new, fewest)
        return []

    def _is_loose(self, core: LocalOps) -> bool:
        """The commonest block has one rotation. Its angle plays no part, but for snapping."""
        if sum(op[0] == ROTATION or is_t(op) for op in core) > 1:
            return True
        shape = tuple([(*op[:2], self._any_angle) if op[0] == ROTATION else op for op in core])
        return fewest_cnots(self._kak(shape), self._epsilon) < count(core, CNOT)

    def _fusion(self, run: LocalOps) -> _Rewrite[LocalOps] | None:
        rotations = count(run, ROTATION)
        if rotations < 2 or turn_count(self._bloch(run), self._epsilon) >= rotations:
            return None
        new = euler_ops(self._bloch(run), self._epsilon, self._account)
        more = count(new, ROTATION) - rotations
        return _Rewrite(new, *distance(run, new, 1, self._account), more)

    def _shortening(self, old: Patch, cnots: int, saves_cnots: bool) -> _Rewrite[Patch] | None:
        kak = rounded(self._kak(old.core), cnots)
        before = list(map(product, kak.before, map(self._bloch, old.before)))
        after = list(map(product, map(self._bloch, old.after), kak.after))
        kak = aligned(Kak(before, kak.angles, after), self._epsilon)
        new = Patch(
            tuple(map(self._respelt, old.before, kak.before, (True, True))),
            tuple(core_ops(cnots, kak.angles, self._epsilon, self._account)),
            tuple(map(self._respelt, old.after, kak.after, (False, False))),
        )
        old_ops, new_ops = old.ops(), new.ops()
        more = count(new_ops, ROTATION) - count(old_ops, ROTATION)
        if more >= 0 and not saves_cnots:
            return None
        return _Rewrite(new, *distance(old_ops, new_ops, 2, self._account), more)

    def _respelt(self, run: LocalOps, goal: Bloch, leads: bool) -> LocalOps:
        """Ops for the goal: the run and what it lacks, which keeps its exact angles, or all new."""
        epsilon, undone = self._epsilon, transposed(self._bloch(run))
        lack = product(goal, undone) if leads else product(undone, goal)
        if count(run, ROTATION) + turn_count(lack, epsilon) > turn_count(goal, epsilon):
            return euler_ops(goal, epsilon, self._account)
        more = euler_ops(lack, epsilon, self._account)
        return run + more if leads else more + run
