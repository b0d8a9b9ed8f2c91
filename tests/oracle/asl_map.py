"""A Map state, as a Markov chain that takes its iterations one at a time."""

from dataclasses import dataclass
from typing import NamedTuple

from .chain import ONE, End, Outcome, Step, Summary, solve


class Progress(NamedTuple):
    done: int = 0
    failures: int = 0
    first_failure: Outcome = None


@dataclass(frozen=True)
class Iterations:
    each: Summary
    count: int
    width: int
    tolerated: int
    # The mode that the Map fails in, if not that of its first failed iteration.
    mode: str | None

    def summary(self) -> Summary:
        whole = solve(Progress(), self._step)
        if self.width == 1:
            return whole
        time = self.each.expected("time")
        return Summary(whole.outcomes, {**whole.rewards, "time": max(time, self.count * time / self.width)})

    def _step(self, progress: Progress) -> Step[Progress]:
        done, failures, first_failure = progress
        failed = failures > self.tolerated
        is_sequence = self.width == 1 and self.tolerated == 0
        if done == self.count or (failed and is_sequence):
            return Step([(ONE, End(first_failure if failed else None))])

        def after(outcome: Outcome) -> Progress:
            if outcome is None or failed:
                return progress._replace(done=done + 1)
            return Progress(done + 1, failures + 1, self.mode or first_failure or outcome)

        return Step([(p, after(outcome)) for outcome, p in self.each.outcomes.items()], self.each.rewards)
