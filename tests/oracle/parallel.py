"""Branches that run side by side: Mini's `par` and the Parallel state."""

from collections import defaultdict
from collections.abc import Sequence
from fractions import Fraction
from itertools import product
from math import prod

from .chain import Outcome, Summary, total


def side_by_side(branches: Sequence[Summary], *, any_will_do: bool = False) -> Summary:
    """Goes through every combination of the branches' outcomes."""
    outcomes: dict[Outcome, Fraction] = defaultdict(Fraction)
    for combination in product(*(branch.outcomes.items() for branch in branches)):
        failures = [outcome for outcome, _ in combination if outcome is not None]
        succeeds = len(failures) < len(branches) if any_will_do else not failures
        outcomes[None if succeeds else failures[0]] += prod(p for _, p in combination)

    rewards = total(branch.rewards for branch in branches)
    rewards["time"] = max(branch.expected("time") for branch in branches)
    return Summary(outcomes, rewards)
