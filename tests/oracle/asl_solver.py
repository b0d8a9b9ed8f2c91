"""A state machine as a Markov chain, in which each retrier's counter is part of the state."""

from collections.abc import Iterable
from fractions import Fraction
from functools import partial
from typing import NamedTuple

from .asl_map import Iterations
from .asl_rules import Json, first_match
from .asl_values import MachineValues
from .chain import ONE, ZERO, End, Outcome, Step, Summary, lasting, solve, total
from .parallel import side_by_side
from .profiles import Declaration

_TRANSITION = {"transitions": ONE}


class Place(NamedTuple):
    """About to run a state, or, with an error, about to decide what to do about that."""

    name: str
    # The index of the retrier behind each retry since the state was entered, in ascending order.
    retries: tuple[int, ...] = ()
    error: str | None = None


class MachineSolver:
    def __init__(self, machine: Json, declarations: Iterable[Declaration] = ()) -> None:
        self.values = MachineValues(declarations)
        self._machine = machine
        self._attempts: dict[str, Summary] = {}

    def results(self) -> dict[str, Fraction]:
        run = self._solve(self._machine)
        if self.values.price("express"):
            return {**self._as_express(run).results(), "transitions": ZERO}
        transitions = run.expected("transitions") + self.values.price("transition_overhead")
        cost = run.expected("cost") + transitions * self.values.price("transition_price")
        return {**run.results(), "cost": cost, "transitions": transitions}

    def _as_express(self, run: Summary) -> Summary:
        price = self.values.price
        fee = price("express_request_price") + run.expected("time") * price("express_second_price")
        return Summary(run.outcomes, {**run.rewards, "cost": run.expected("cost") + fee, "transitions": ZERO})

    def _solve(self, scope: Json) -> Summary:
        return solve(Place(scope["StartAt"]), partial(self._step, scope["States"]))

    def _step(self, states: Json, place: Place) -> Step[Place]:
        state = states[place.name]
        if place.error is not None:
            return self._recover(state, place, place.error)
        if state["Type"] == "Choice":
            return self._choose(place.name, state)

        def after(outcome: Outcome) -> Place | End:
            if outcome is not None:
                return place._replace(error=outcome)
            return Place(state["Next"]) if "Next" in state else End(None)

        if place.name not in self._attempts:
            self._attempts[place.name] = self._attempt(place.name, state)
        attempt = self._attempts[place.name]
        moves = [(p, after(outcome)) for outcome, p in attempt.outcomes.items()]
        return Step(moves, total([attempt.rewards, _TRANSITION]))

    def _choose(self, name: str, choice: Json) -> Step[Place]:
        shares = self.values.shares(name, choice)
        moves = [(p, Place(target)) for target, p in shares.items()]
        return Step([*moves, (1 - sum(shares.values(), ZERO), End("States.NoChoiceMatched"))], _TRANSITION)

    def _recover(self, state: Json, place: Place, error: str) -> Step[Place]:
        index = first_match(state.get("Retry", []), error)
        if index is not None:
            retrier, used = state["Retry"][index], place.retries.count(index)
            if used < self.values.number(place.name, retrier, "MaxAttempts", 3):
                again = Place(place.name, tuple(sorted([*place.retries, index])))
                return Step([(ONE, again)], lasting(self._delay(place.name, retrier, used)))
        index = first_match(state.get("Catch", []), error)
        return Step([(ONE, End(error) if index is None else Place(state["Catch"][index]["Next"]))])

    def _delay(self, name: str, retrier: Json, used: int) -> Fraction:
        number = partial(self.values.number, name, retrier)
        delay = number("IntervalSeconds", 1) * number("BackoffRate", 2) ** used
        if "MaxDelaySeconds" in retrier:
            delay = min(delay, Fraction(retrier["MaxDelaySeconds"]))
        return delay / 2 if retrier.get("JitterStrategy") == "FULL" else delay

    def _attempt(self, name: str, state: Json) -> Summary:
        """One run of a state, before its retriers and catchers have a say."""
        match state["Type"]:
            case "Task":
                return self.values.task(name)
            case "Wait":
                return Summary({None: ONE}, lasting(self.values.wait(name, state)))
            case "Fail":
                return Summary({state.get("Error", "unnamed"): ONE})
            case "Parallel":
                return side_by_side([self._solve(branch) for branch in state["Branches"]])
            case "Map":
                return self._map(name, state)
            case "Pass" | "Succeed":
                return Summary({None: ONE})
        raise ValueError(state["Type"])

    def _map(self, name: str, state: Json) -> Summary:
        count = round(self.values.get(f"{name}.items", default=10))
        if count == 0:
            return Summary({None: ONE})

        processor = state.get("ItemProcessor") or state["Iterator"]
        config = processor.get("ProcessorConfig", {})
        distributed = config.get("Mode") == "DISTRIBUTED"
        each = self._solve(processor)
        if distributed:
            child = self._as_express(each) if config.get("ExecutionType") == "EXPRESS" else each
            each = Summary(child.outcomes, total([child.rewards, _TRANSITION]))

        widest = 10_000 if distributed else 40
        width = min(int(self.values.number(name, state, "MaxConcurrency", 0)) or widest, widest)
        limits = self._tolerances(name, state, count)
        mode = "States.ExceedToleratedFailureThreshold" if limits or distributed else None
        return Iterations(each, count, width, min(limits, default=0), mode).summary()

    def _tolerances(self, name: str, state: Json, count: int) -> list[int]:
        """How many failed iterations each of the two fields allows, for those that are given."""
        units = {"ToleratedFailureCount": ONE, "ToleratedFailurePercentage": Fraction(count, 100)}
        given = [field for field in units if field in state]
        return [int(self.values.number(name, state, field, 0) * units[field]) for field in given]
