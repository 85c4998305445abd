"""The open nodes of the tree, in a heap by their bounds.

A node is its last change of a bound, and each change points to the one before it, so nodes share their paths.
A change counts those who point to it, and is used again once nobody does. Change 0 is the root.
"""

import cython

from efi.kernel.arena import Arena

if not cython.compiled:
    from efi.kernel.uncompiled import INFINITY


class Nodes:
    """Change c demands v[column[c]] >= value[c]. A branch knows its `distance` from its parent's point."""

    def __init__(self) -> None:
        self.arena = arena = Arena()
        self.room, self.used, self.alive, self.spare, self.count = 64, 1, 1, 0, 0
        self.parent = arena.ints(self.room)
        self.column = arena.ints(self.room)
        self.holders = arena.ints(self.room)
        self.value, self.bound = arena.doubles(self.room), arena.doubles(self.room)
        self.distance, self.parent_objective = arena.doubles(self.room), arena.doubles(self.room)
        self.heap = arena.ints(self.room)
        self.bound[0] = -INFINITY

    def extend(self, node: cython.int, s: cython.int, value: cython.double) -> cython.int:
        """A new node, which the caller holds, with one more change and the same bound."""
        new = self.spare
        if new:
            self.spare = self.parent[new]
        else:
            if self.used == self.room:
                self._grow()
            new = self.used
            self.used += 1
        self.parent[new], self.column[new], self.value[new], self.holders[new] = node, s, value, 1
        self.bound[new], self.distance[new] = self.bound[node], 0.0
        self.holders[node] += 1
        self.alive += 1
        return new

    def release(self, node: cython.int) -> None:
        while node:
            self.holders[node] -= 1
            if self.holders[node]:
                return
            parent = self.parent[node]
            self.parent[node], self.spare = self.spare, node
            self.alive -= 1
            node = parent

    def least_bound(self) -> cython.double:
        return self.bound[self.heap[0]] if self.count else INFINITY

    def push(self, node: cython.int) -> None:
        """Of equal bounds, the latest comes out first."""
        place = self.count
        self.count += 1
        while place and self.bound[self.heap[(place - 1) // 2]] >= self.bound[node]:
            self.heap[place] = self.heap[(place - 1) // 2]
            place = (place - 1) // 2
        self.heap[place] = node

    def pop(self) -> cython.int:
        heap, bound, first = self.heap, self.bound, self.heap[0]
        self.count -= 1
        place: cython.int = 0
        while 2 * place + 1 < self.count:
            child: cython.int = 2 * place + 1
            child += child + 1 < self.count and bound[heap[child + 1]] < bound[heap[child]]
            if bound[heap[child]] > bound[heap[self.count]]:
                break
            heap[place], place = heap[child], child
        heap[place] = heap[self.count]
        return first

    def _grow(self) -> cython.int:
        room = 2 * self.room
        self.parent = self.arena.resize_ints(self.parent, room)
        self.column = self.arena.resize_ints(self.column, room)
        self.holders = self.arena.resize_ints(self.holders, room)
        self.heap = self.arena.resize_ints(self.heap, room)
        self.value = self.arena.resize_doubles(self.value, room)
        self.bound = self.arena.resize_doubles(self.bound, room)
        self.distance = self.arena.resize_doubles(self.distance, room)
        self.parent_objective = self.arena.resize_doubles(self.parent_objective, room)
        self.room = room
        return 0
