"""Seeded draws of the numbers that both generators need, in all their spellings."""

from collections.abc import Callable, Sequence
from decimal import Decimal
from itertools import pairwise
from random import Random
from typing import TypeVar

from .expressions import Expression, Number, Observed

Item = TypeVar("Item")


class Dice(Random):
    def chance(self, p: float) -> bool:
        return self.random() < p

    def several(self, draw: Callable[[], Item], least: int, most: int) -> tuple[Item, ...]:
        return tuple(draw() for _ in range(self.randint(least, most)))

    def some(self, items: Sequence[Item], least: int, most: int) -> list[Item]:
        return self.sample(items, min(self.randint(least, most), len(items)))

    def shares(self, count: int) -> list[int]:
        """Whole percentages that add up to 100. Some may be 0."""
        cuts = [self.choice([0, 100]) if self.chance(0.1) else self.randint(1, 99) for _ in range(count - 1)]
        return [high - low for low, high in pairwise([0, *sorted(cuts), 100])]

    def percent(self, share: int | Decimal) -> Number:
        decimal = str(Decimal(share) / 100)
        return Number(self.choice([decimal, decimal, decimal.replace("0.", "."), f"{share}%", f"{share}e-2"]))

    def probability(self) -> Expression:
        if self.chance(0.12):
            return self.percent(self.choice([0, 100]))
        if self.chance(0.15):
            trials = self.randint(1, 30)
            return Observed(self.randint(0, trials), trials)
        return self.percent(self.randint(1, 99))

    def amount(self) -> Number:
        """A cost or a time."""
        return Number(str(Decimal(self.randint(0, 50)) / self.choice([1, 10, 1000])))

    def op_fields(self, modes: Sequence[str]) -> dict[str, Expression]:
        fields: dict[str, Expression] = {}
        if self.chance(0.55):
            fields = {f"fail.{mode}": self._failure() for mode in self.some(modes, 1, 3)}
        elif self.chance(0.75):
            fields = {"reliability": self._reliability()}
        return fields | {name: self.amount() for name in ("cost", "time") if self.chance(0.75)}

    def _failure(self) -> Expression:
        """Three of these never add up to more than 1."""
        if self.chance(0.1):
            return Number(self.choice(["0", "1e-6", "2.5e-12"]))
        if self.chance(0.15):
            return Observed(self.randint(0, 10), self.randint(30, 60))
        return self.percent(self.randint(1, 33))

    def _reliability(self) -> Expression:
        if self.chance(0.15):
            return Number(self.choice(["0", "1", "1", "0.999999999999"]))
        return self.percent(Decimal(self.randint(600, 999)) / 10)
