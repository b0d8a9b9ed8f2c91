"""Mini as a small-step interpreter, whose configurations are the states of a Markov chain."""

import operator
from collections.abc import Iterable, Mapping
from fractions import Fraction
from typing import NamedTuple

from . import mini_syntax as mini
from .chain import ONE, ZERO, End, Outcome, Step, Summary, lasting, solve
from .expressions import Reference, evaluate
from .parallel import side_by_side
from .profiles import Declaration, Op, Param, Values

_COMPARISONS = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}


class Inside(NamedTuple):
    """Marks the end of a statement's body, which had run `rounds` times before."""

    statement: mini.Repeat | mini.For | mini.Try | mini.Retry | mini.RetryWhile
    rounds: int = 0


Agenda = tuple[mini.Statement | Inside, ...]


class Run(NamedTuple):
    """All that is left to do, and the failure that is looking for a handler, if there is one."""

    agenda: Agenda
    failure: Outcome = None


def _go(agenda: Agenda, failure: Outcome = None) -> Step[Run]:
    return Step([(ONE, Run(agenda, failure))])


def _toss(p: Fraction, heads: Run, tails: Run) -> Step[Run]:
    return Step([(p, heads), (1 - p, tails)])


def _perform(action: Summary, rest: Agenda) -> Step[Run]:
    return Step([(p, Run(rest, outcome)) for outcome, p in action.outcomes.items()], action.rewards)


def _applies(modes: mini.Modes, failure: str) -> bool:
    return not modes or failure in modes


class MiniSolver:
    def __init__(self, program: mini.Program, overrides: Iterable[Declaration] = ()) -> None:
        declared = program.declarations
        self._program = program
        self._values = Values([*(one for one in declared if isinstance(one, Param | Op)), *overrides])
        self._procs = {one.name: one.body for one in declared if isinstance(one, mini.Proc)}
        self._pars: dict[mini.Par, Summary] = {}

    def results(self) -> dict[str, Fraction]:
        return self._solve(self._program.body).results()

    def verdicts(self, results: Mapping[str, Fraction]) -> list[str]:
        """The verdict on each requirement, but for those about the old version, which `check` skips."""

        def look_up(reference: Reference) -> Fraction:
            return results[reference.name] if reference.name in results else self._values.look_up(reference)

        def holds(rule: mini.Require) -> bool:
            left, right = evaluate(rule.left, look_up), evaluate(rule.right, look_up)
            return bool(_COMPARISONS[rule.comparison](left, right))

        rules = [one for one in self._program.declarations if isinstance(one, mini.Require)]
        return ["holds" if holds(rule) else "fails" for rule in rules if "base." not in str(rule)]

    def _solve(self, block: mini.Block) -> Summary:
        return solve(Run(block), self._step)

    def _step(self, run: Run) -> Step[Run]:
        if not run.agenda:
            return Step([(ONE, End(run.failure))])
        first, rest = run.agenda[0], run.agenda[1:]
        if not isinstance(first, Inside):
            return self._enter(first, rest) if run.failure is None else _go(rest, run.failure)
        return self._finish(first, rest) if run.failure is None else self._recover(first, rest, run.failure)

    def _enter(self, statement: mini.Statement, rest: Agenda) -> Step[Run]:
        match statement:
            case mini.Call(name) if name in self._procs:
                return _go(self._procs[name] + rest)
            case mini.Call(name):
                return _perform(self._op(name), rest)
            case mini.Skip():
                return _go(rest)
            case mini.Fail(mode):
                return _go(rest, mode or "error")
            case mini.If(condition, then, otherwise):
                return _toss(self._chance(condition), Run(then + rest), Run(otherwise + rest))
            case mini.Choose(cases, otherwise):
                moves = [(self._values.of(p), Run(block + rest)) for p, block in cases]
                return Step([*moves, (1 - sum((p for p, _ in moves), ZERO), Run(otherwise + rest))])
            case mini.While(condition, body):
                return _toss(self._chance(condition), Run((*body, statement, *rest)), Run(rest))
            case mini.For(count) if self._values.of(count) == 0:
                return _go(rest)
            case mini.Par():
                return _perform(self._par(statement), rest)
            case _:
                return _go((*statement.body, Inside(statement), *rest))

    def _finish(self, inside: Inside, rest: Agenda) -> Step[Run]:
        """The body has succeeded."""
        statement, rounds = inside
        match statement:
            case mini.Repeat(_, until):
                return _toss(self._chance(until), Run(rest), Run((statement, *rest)))
            case mini.For(count, body) if rounds + 1 < self._values.of(count):
                return _go((*body, Inside(statement, rounds + 1), *rest))
        return _go(rest)

    def _recover(self, inside: Inside, rest: Agenda, failure: str) -> Step[Run]:
        """The body has failed."""
        statement, rounds = inside
        match statement:
            case mini.Try(_, handlers):
                for modes, handler in handlers:
                    if _applies(modes, failure):
                        return _go(handler + rest)
            case mini.Retry(count, modes, body):
                if _applies(modes, failure) and rounds < self._values.of(count):
                    return _go((*body, Inside(statement, rounds + 1), *rest))
            case mini.RetryWhile(condition, modes):
                if _applies(modes, failure):
                    return _toss(self._chance(condition), Run((statement, *rest)), Run(rest, failure))
        return _go(rest, failure)

    def _chance(self, condition: mini.Condition) -> Fraction:
        return self._values.of(condition.probability)

    def _op(self, name: str) -> Summary:
        cost, time = (self._values.of(Reference(name, field)) for field in ("cost", "time"))
        return Summary(self._values.outcomes(name), {"cost": cost, **lasting(time)})

    def _par(self, par: mini.Par) -> Summary:
        if par not in self._pars:
            branches = [self._solve(branch) for branch in par.branches]
            self._pars[par] = side_by_side(branches, any_will_do=par.any_will_do)
        return self._pars[par]
