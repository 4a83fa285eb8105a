"""Sets of nodes that are joined into Works, some of which must stay apart."""

from array import array


class Clusters:
    """Joins nodes into clusters, and refuses a join between two that must stay apart."""

    def __init__(self, size: int) -> None:
        self._parent = array("i", range(size))
        self._members: dict[int, list[int]] = {}
        self._apart: dict[int, set[int]] = {}
        self._fixed: set[int] = set()

    def root(self, node: int) -> int:
        parent = self._parent
        while parent[node] != node:
            parent[node] = parent[parent[node]]
            node = parent[node]
        return node

    def members(self, node: int) -> list[int]:
        root = self.root(node)
        return self._members.get(root, [root])

    def fix(self, node: int) -> None:
        """Marks a Work that already exists. Two of those are never joined, and each stays its own root."""
        self._fixed.add(self.root(node))

    def is_fixed(self, node: int) -> bool:
        return self.root(node) in self._fixed

    def keep_apart(self, one: int, other: int) -> None:
        self._apart.setdefault(self.root(one), set()).add(other)
        self._apart.setdefault(self.root(other), set()).add(one)

    def are_kept_apart(self, one: int, other: int) -> bool:
        root = self.root(other)
        return any(self.root(node) == root for node in self._apart.get(self.root(one), ()))

    def join(self, one: int, other: int) -> bool:
        """Joins two clusters, or gives False if they have to stay apart."""
        one, other = self.root(one), self.root(other)
        if one == other:
            return True
        if self.are_kept_apart(one, other) or (one in self._fixed and other in self._fixed):
            return False
        kept, joined = sorted(
            (one, other), key=lambda root: (root not in self._fixed, -len(self.members(root)))
        )
        self._members.setdefault(kept, [kept]).extend(self._members.pop(joined, [joined]))
        if joined in self._apart:
            self._apart.setdefault(kept, set()).update(self._apart.pop(joined))
        self._parent[joined] = kept
        return True
