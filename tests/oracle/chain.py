"""Absorbing Markov chains with rewards, solved exactly by Gaussian elimination."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Generic, TypeVar

ZERO = Fraction(0)
ONE = Fraction(1)

State = TypeVar("State", bound=Hashable)

# How something ended: the name of a failure mode, or None for success.
Outcome = str | None
# Amounts by the name of the result that they add to, such as "cost".
Rewards = Mapping[str, Fraction]


class EndlessError(Exception):
    """A run can reach states that it never leaves."""


@dataclass(frozen=True)
class End:
    """An absorbing state."""

    outcome: Outcome


@dataclass(frozen=True)
class Step(Generic[State]):
    """Where a state leads, with what probability, and what one visit to it adds."""

    moves: Sequence[tuple[Fraction, State | End]]
    rewards: Rewards = field(default_factory=dict)


@dataclass(frozen=True)
class Summary:
    """The probability of each outcome, and the expected rewards."""

    outcomes: Mapping[Outcome, Fraction]
    rewards: Rewards = field(default_factory=dict)

    def expected(self, reward: str) -> Fraction:
        return self.rewards.get(reward, ZERO)

    def results(self) -> dict[str, Fraction]:
        """The results that every workflow has, by the names that the program prints."""
        modes = {f"failure.{mode}": p for mode, p in self.outcomes.items() if mode is not None and p}
        return {
            "reliability": self.outcomes.get(None, ZERO),
            "failure": sum(modes.values(), ZERO),
            **modes,
            **{name: self.expected(name) for name in ("cost", "time", "time_high")},
        }


def total(parts: Iterable[Rewards]) -> dict[str, Fraction]:
    sums: dict[str, Fraction] = defaultdict(Fraction)
    for part in parts:
        for name, amount in part.items():
            sums[name] += amount
    return dict(sums)


def lasting(seconds: Fraction) -> Rewards:
    """A duration that is known exactly, so that both bounds on it agree."""
    return {"time": seconds, "time_high": seconds}


# One state's equation, as coefficients: of other states, by number; of ends; and of rewards, by name.
Row = dict[int | End | str, Fraction]


def solve(start: State, step: Callable[[State], Step[State]]) -> Summary:
    row = _eliminate(_explore(start, step))
    return Summary(
        {term.outcome: p for term, p in row.items() if isinstance(term, End)},
        {term: amount for term, amount in row.items() if isinstance(term, str)},
    )


def _explore(start: State, step: Callable[[State], Step[State]]) -> list[Row]:
    """The equations of all the states that a run can reach. The start's comes first."""
    states, numbers = [start], {start: 0}
    rows: list[Row] = []
    while len(rows) < len(states):
        visit = step(states[len(rows)])
        assert sum(p for p, _ in visit.moves) == 1 and all(p >= 0 for p, _ in visit.moves)
        row: Row = defaultdict(Fraction)
        row.update(visit.rewards.items())
        for p, target in visit.moves:
            if p == 0:
                continue
            if isinstance(target, End):
                row[target] += p
                continue
            if target not in numbers:
                numbers[target] = len(states)
                states.append(target)
            row[numbers[target]] += p
        rows.append(row)
    return rows


def _eliminate(rows: list[Row]) -> Row:
    """Substitutes each equation into those before it, until the first one mentions no state."""
    mentions: dict[int | End | str, set[int]] = defaultdict(set)
    for number, row in enumerate(rows):
        for term in row:
            mentions[term].add(number)

    for pivot in reversed(range(len(rows))):
        row = rows[pivot]
        if stay := row.pop(pivot, ZERO):
            if stay == 1:
                raise EndlessError
            for term in row:
                row[term] /= 1 - stay
        for number in mentions[pivot]:
            if number < pivot:
                weight = rows[number].pop(pivot)
                for term, coefficient in row.items():
                    rows[number][term] += weight * coefficient
                    mentions[term].add(number)
    return rows[0]
