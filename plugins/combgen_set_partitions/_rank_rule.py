# cython: infer_types=True, cdivision=True
# mypy: warn-return-any=False
"""Ranks in 64-bit ints."""

from __future__ import annotations

from typing import Any

from combgen.rank_rule import RankRule


class RecipeRanks(RankRule):
    """Follow an object's recipe, and sum what each choice passes in its list."""

    def __init__(self, code: Any) -> None:
        stirling, counts = code._stirling_array, code._block_counts
        self.stirling, self.stride = self.ints(stirling), stirling.shape[1]
        self.least = counts[0]
        RankRule.__init__(self, len(stirling) - 1, self.stride - 1, len(stirling))

    def rank(self, row: Any, scratch: Any) -> int:
        blocks, rank, kind, forward = 0, 0, 0, 1
        for i in range(self.width):
            if row[i] > blocks:
                return -1
            scratch[i] = row[i] == blocks  # whether it begins a block
            blocks += scratch[i]
        if blocks < self.least:
            return -1
        for fewer in range(self.least, blocks):
            rank += self.stirling[self.width * self.stride + fewer]
        for i in range(self.width - 1, 0, -1):
            alone, at = scratch[i], i * self.stride + blocks
            choice = row[i] + alone
            if not forward:
                rank += choice * self.stirling[at]
            elif not alone:
                rank += self.stirling[at - 1] + (blocks - 1 - choice) * self.stirling[at]
            odd = (choice + kind) & 1
            blocks, kind, forward = blocks - alone, odd | 1 - alone, forward ^ (1 - (alone | odd))
        return rank

    def unrank(self, rank: int, out: Any, scratch: Any) -> None:
        blocks, kind, forward, at = self.least, 0, 1, self.width * self.stride
        while blocks < self.alphabet and rank >= self.stirling[at + blocks]:
            rank, blocks = rank - self.stirling[at + blocks], blocks + 1
        out[0] = 0
        for i in range(self.width - 1, 0, -1):
            at = i * self.stride + blocks
            singles, joined = self.stirling[at - 1], self.stirling[at]
            if forward and rank < singles:
                choice = blocks
            elif forward:
                choice, rank = blocks - 1 - (rank - singles) // joined, (rank - singles) % joined
            else:
                choice = min(rank // joined, blocks) if joined else blocks
                rank -= choice * joined
            alone, odd = choice == blocks, (choice + kind) & 1
            out[i] = choice - alone
            blocks, kind, forward = blocks - alone, odd | 1 - alone, forward ^ (1 - (alone | odd))
