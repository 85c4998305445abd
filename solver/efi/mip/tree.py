"""The tree: best-bound search with plunging.

A node is propagated, solved, and closed or split in two. The search then plunges into one child, which costs
a few pivots. The other waits on a stack, to be taken if the plunge ends near it. Once the bounds on this
path have risen too far, all that wait go into the heap, and the node with the least bound begins the next
plunge.

When the tree has filled its room, no plunge is given up. That is depth-first search, which needs no more.
"""

from collections.abc import Callable

import cython
import numpy as np

from efi.kernel.arena import Arena
from efi.mip.branching import Branching
from efi.mip.domain import Domain
from efi.mip.nodes import Nodes
from efi.mip.pseudocosts import Pseudocosts
from efi.mip.reduced_costs import ReducedCostFixing
from efi.mip.relaxation import Relaxation
from efi.model.arrays import Floats

if not cython.compiled:
    from efi.kernel.uncompiled import INFINITY, ceil, floor, rint
    from efi.model.outcomes import CUTOFF, INFEASIBLE, INTERRUPTED, OPTIMAL, PROCEED, TIME_LIMIT, WORK_LIMIT

NO_NODE = cython.declare(cython.int, -1)
PLUNGE_SHARE = cython.declare(cython.double, 0.5)  # of the gap, that a plunge may give up
MOST_BACKTRACKS = cython.declare(cython.int, 10)  # in one plunge
TRIAL_SHARE = cython.declare(cython.double, 0.5)  # of the tree's work, that strong branching may take
DEEP_VISIT_WORK = cython.declare(cython.double, 1e7)  # that a visit waits for the start of a plunge
CLEAR_MOVE = cython.declare(cython.double, 0.4)  # of a column, since the root
NODE_WORK = cython.declare(cython.double, 2000.0)


class Tree:
    """A node is dropped once its bound is `enough`. The least of those bounds is kept in `dropped`.

    `doubt` is the same for nodes that could be neither solved nor split, and `leaf_doubt` for those with all
    fixed whose point was worse in the model as given. Once the clock has reached `next_visit`, `visit` may
    run heuristics from the node, or add cuts. A node `is_first` if it begins a plunge.
    """

    def __init__(
        self,
        lp: Relaxation,
        pseudocosts: Pseudocosts,
        fixing: ReducedCostFixing,
        room: cython.int,
        trial_work: cython.double,
    ) -> None:
        self.arena = arena = Arena()
        self.lp, self.pseudocosts, self.fixing = lp, pseudocosts, fixing
        self.visit: Callable[[], None] | None = None
        self.domain: Domain = lp.domain
        self.nodes, self.branching = Nodes(), Branching(lp, pseudocosts)
        self.room, self.trial_work = room, trial_work
        self.stack_room, self.waiting = 64, 0
        self.stack, self.stack_mark = arena.ints(self.stack_room), arena.ints(self.stack_room)
        self.root_value = arena.borrow_doubles(np.array(lp.values))
        self.node = self.backtracks = self.entry_mark = 0
        self.is_first = False
        self.plunge_base: cython.double = lp.objective
        self.nodes.bound[0] = lp.objective
        self.enough = self.dropped = self.doubt = self.leaf_doubt = INFINITY
        self.next_visit = self.work = 0.0
        self.count: cython.longlong = 0

    def run(self, work: cython.double, most_nodes: cython.double, visit: Callable[[], None]) -> int:
        """OPTIMAL once no node is left; WORK_LIMIT after so much more work, or so many nodes in all."""
        last, self.visit = self.domain.clock.work + work, visit
        outcome: cython.int = PROCEED
        with cython.nogil:
            while outcome == PROCEED:
                if self.node == NO_NODE and not self._take_next():
                    outcome = OPTIMAL
                elif self.domain.clock.work >= last or self.count >= most_nodes:
                    outcome = WORK_LIMIT
                else:
                    self.count += 1
                    before = self.domain.clock.work
                    outcome = self._process()
                    self.domain.clock.count(NODE_WORK)
                    self.work += self.domain.clock.work - before
        self.visit = None  # which points back here
        return outcome

    def least_bound(self) -> cython.double:
        least = self.nodes.least_bound()
        if self.node != NO_NODE:
            least = min(least, self.nodes.bound[self.node])
        for k in range(self.waiting):
            least = min(least, self.nodes.bound[self.stack[k]])
        return least

    def is_overgrown(self) -> cython.bint:
        """Even depth first, as it can be if integer columns have no bounds."""
        return self.nodes.alive > 2 * self.room

    def bound_of_node_with(self, x: Floats) -> float:
        """The least bound of an open node that holds this point."""
        held = [self.stack[k] for k in range(self.waiting)] + ([] if self.node == NO_NODE else [self.node])
        least, signed = INFINITY, np.column_stack((x, -x)).ravel()
        for node in held + [self.nodes.heap[k] for k in range(self.nodes.count)]:
            change: cython.int = node
            while change and signed[self.nodes.column[change]] >= self.nodes.value[change]:
                change = self.nodes.parent[change]
            least = least if change else min(least, self.nodes.bound[node])
        return least

    def _take_next(self) -> cython.bint:
        while self.waiting:
            self.waiting -= 1
            node = self.stack[self.waiting]
            if self._is_dropped(node):
                continue
            if self._is_worth_plunging(node):
                self.backtracks += 1
                self.domain.undo(self.stack_mark[self.waiting])
                return self._enter(node)
            self.nodes.push(node)
        self.domain.undo(0)
        if not self.fixing.tighten_root():
            self.nodes.count = 0
        while self.nodes.count:
            node = self.nodes.pop()
            if not self._is_dropped(node):
                self.plunge_base, self.backtracks, self.is_first = self.nodes.bound[node], 0, True
                change = self.nodes.parent[node]
                while change:
                    self.domain.tighten(self.nodes.column[change], self.nodes.value[change])
                    change = self.nodes.parent[change]
                return self._enter(node)
        return False

    def _enter(self, node: cython.int) -> cython.bint:
        self.node, self.entry_mark = node, self.domain.length
        self.domain.tighten(self.nodes.column[node], self.nodes.value[node])
        return True

    def _is_worth_plunging(self, node: cython.int) -> cython.bint:
        if self.nodes.alive > self.room:
            return True
        rise, gap = self.nodes.bound[node] - self.plunge_base, self.domain.cutoff - self.plunge_base
        return self.backtracks < MOST_BACKTRACKS and not rise > PLUNGE_SHARE * gap

    def _is_dropped(self, node: cython.int) -> cython.bint:
        bound = self.nodes.bound[node]
        if bound < self.enough and bound <= self.domain.cutoff:
            return False
        if bound <= self.domain.cutoff:
            self.dropped = min(self.dropped, bound)
        self.nodes.release(node)
        return True

    def _close(self) -> cython.int:
        self.nodes.release(self.node)
        self.node = NO_NODE
        return PROCEED

    def _process(self) -> cython.int:
        outcome = self._solve()
        self._learn(outcome)
        due = self.next_visit if self.is_first else self.next_visit + DEEP_VISIT_WORK
        expects_visit: cython.bint = self.domain.clock.work >= due
        while outcome == OPTIMAL:
            self.nodes.bound[self.node] = max(self.nodes.bound[self.node], self.lp.objective)
            if self._is_dropped(self.node):
                self.node = NO_NODE
                return PROCEED
            if not self.lp.fractions:
                return self._close() if self.lp.offer_point() else self._split_anyhow()
            if expects_visit:
                expects_visit = False
                self._be_visited()
            elif not self._fix_by_reduced_costs():
                self.lp.age_rows()
                outcome = self.branching.choose(self.trial_work + TRIAL_SHARE * self.work)
                if outcome == PROCEED:
                    return self._branch()
                if outcome != CUTOFF:
                    return outcome
                self.domain.tighten(self.branching.forced, self.branching.forced_value)
                self._record(self.branching.forced)
            outcome = self._solve()
        if outcome == INFEASIBLE or outcome == CUTOFF:
            return self._close()
        return outcome if TIME_LIMIT <= outcome <= INTERRUPTED else self._split_unsolved()

    def _solve(self) -> cython.int:
        return self.lp.solve(INFINITY, False) if self.domain.propagate() else INFEASIBLE

    def _learn(self, outcome: cython.int) -> None:
        s, distance = self.nodes.column[self.node], self.nodes.distance[self.node]
        if distance > 0.0:
            self.pseudocosts.note_trial(s, self.domain.length - self.entry_mark, outcome != OPTIMAL)
            if (outcome == OPTIMAL or outcome == CUTOFF) and self.lp.objective < INFINITY:
                self.pseudocosts.note_gain(
                    s, self.lp.objective - self.nodes.parent_objective[self.node], distance
                )

    def _be_visited(self) -> cython.int:
        before = self.domain.clock.work
        with cython.gil:
            self.visit()  # type: ignore[misc]
        self.work -= self.domain.clock.work - before
        return 0

    def _fix_by_reduced_costs(self) -> cython.bint:
        """True if what follows from that leaves the LP's point behind."""
        first = self.domain.length
        self.fixing.tighten_node()
        last = self.domain.length
        for k in range(first, last):
            self._record(self.domain.trail[k])
        if not self.domain.propagate():
            return True
        for k in range(last, self.domain.length):
            s = self.domain.trail[k]
            value = -self.lp.value[s >> 1] if s & 1 else self.lp.value[s >> 1]
            if self.domain.integer[s >> 1] and value < self.domain.bound[s]:
                return True
        return False

    def _record(self, s: cython.int) -> cython.int:
        """A bound that propagation would not find again."""
        node = self.node
        if node:
            self.node = self.nodes.extend(node, s, self.domain.bound[s])
            self.nodes.release(node)
        return 0

    def _branch(self) -> cython.int:
        """Plunge on in the direction that the column has moved since the root, and else up (Martin, 1999)."""
        j, value = self.branching.column, self.branching.value
        side: cython.int = 1 if value < self.root_value[j] - CLEAR_MOVE else 0
        first = self._child(2 * j + side, -value if side else value, self.branching.child_bound[side])
        second = self._child(
            2 * j + 1 - side, value if side else -value, self.branching.child_bound[1 - side]
        )
        return self._descend(first, second)

    def _child(self, s: cython.int, value: cython.double, bound: cython.double) -> cython.int:
        child = self.nodes.extend(self.node, s, ceil(value))
        self.nodes.bound[child] = max(self.nodes.bound[child], bound)
        self.nodes.distance[child] = ceil(value) - value
        self.nodes.parent_objective[child] = self.nodes.bound[self.node]
        return child

    def _descend(self, first: cython.int, second: cython.int) -> cython.int:
        if not self.node:  # what the root has learnt holds everywhere
            self.domain.commit()
        self._close()
        if self.waiting + 2 > self.stack_room:
            self.stack_room *= 2
            self.stack = self.arena.resize_ints(self.stack, self.stack_room)
            self.stack_mark = self.arena.resize_ints(self.stack_mark, self.stack_room)
        self.stack[self.waiting], self.stack[self.waiting + 1] = second, first
        self.stack_mark[self.waiting] = self.stack_mark[self.waiting + 1] = self.domain.length
        self.waiting += 2
        self.backtracks -= 1  # taking the first child is none
        self.is_first = False
        return PROCEED

    def _split_unsolved(self) -> cython.int:
        """The LP has failed. Once all is fixed, the model as given decides."""
        for k in range(self.lp.integers):
            j = self.lp.steered[k]
            self.lp.value[j] = min(max(0.0, self.domain.bound[2 * j]), -self.domain.bound[2 * j + 1])
        self.lp.offer_point()
        return self._split_anyhow()

    def _split_anyhow(self) -> cython.int:
        """The point is whole within the tolerance, but worse once rounded: a big M lets something through."""
        column, most = -1, -1.0
        is_leaf: cython.bint = True
        for k in range(self.lp.integers):
            j = self.lp.steered[k]
            miss: cython.double = abs(self.lp.value[j] - rint(self.lp.value[j]))
            width = self.domain.width(j)
            is_leaf = is_leaf and width == 0.0
            if width > 0.0 and miss > most and (miss > 0.0 or width < self.lp.far):
                column, most = j, miss
        if column < 0:
            if is_leaf:
                self.leaf_doubt = min(self.leaf_doubt, self.nodes.bound[self.node])
            else:
                self.doubt = min(self.doubt, self.nodes.bound[self.node])
            return self._close()
        middle = self.domain.bound[2 * column] + self.domain.width(column) / 2.0
        below = floor(self.lp.value[column] if most else middle)
        up = self.nodes.extend(self.node, 2 * column, below + 1.0)
        return self._descend(up, self.nodes.extend(self.node, 2 * column + 1, -below))
