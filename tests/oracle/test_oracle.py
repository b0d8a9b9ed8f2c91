"""The oracle itself, on workflows small enough to solve on paper. These tests do not need the program."""

from fractions import Fraction

import pytest

from . import mini_syntax as mini
from .asl_solver import MachineSolver
from .chain import EndlessError
from .expressions import Number
from .mini_solver import MiniSolver
from .profiles import Op, Param, Values

CALL = (mini.Call("coin"),)
COIN = Op("coin", {"reliability": Number("0.5"), "cost": Number("1"), "time": Number("1")})
HALF = mini.Condition(Number("0.5"))
TASK = {"Type": "Task", "End": True}


def machine(name, state):
    return {"StartAt": name, "States": {name: state}}


@pytest.mark.parametrize(
    ("statement", "reliability", "cost", "time"),
    [
        (mini.While(HALF, CALL), "2/3", "2/3", "2/3"),
        (mini.Repeat(CALL, HALF), "1/3", "4/3", "4/3"),
        (mini.For(Number("3"), CALL), "1/8", "7/4", "7/4"),
        (mini.Retry(Number("2"), (), CALL), "7/8", "7/4", "7/4"),
        (mini.Retry(Number("2"), ("timeout",), CALL), "1/2", "1", "1"),
        (mini.RetryWhile(HALF, (), CALL), "2/3", "4/3", "4/3"),
        (mini.Try(CALL, [(("error",), CALL), ((), CALL)]), "3/4", "3/2", "3/2"),
        (mini.Par([CALL, CALL]), "1/4", "2", "1"),
        (mini.Par([CALL, CALL], any_will_do=True), "3/4", "2", "1"),
    ],
)
def test_statement(statement, reliability, cost, time):
    results = MiniSolver(mini.Program([COIN], (statement,))).results()
    assert [str(results[name]) for name in ("reliability", "cost", "time")] == [reliability, cost, time]


def test_a_loop_with_no_way_out_has_no_results():
    loop = mini.While(mini.Condition(Number("1")), (mini.Skip(),))
    with pytest.raises(EndlessError):
        MiniSolver(mini.Program([COIN], (*CALL, loop))).results()


def test_a_later_reliability_rescales_the_modes():
    modes = Op("send", {"fail.busy": Number("0.1"), "fail.lost": Number("0.4")})
    outcomes = Values([modes, Op("send", {"reliability": Number("90%")})]).outcomes("send")
    assert outcomes == {None: Fraction("0.9"), "busy": Fraction("0.02"), "lost": Fraction("0.08")}


def test_each_retrier_counts_its_own_attempts():
    op = Op("Work", {"fail.A": Number("0.5"), "fail.B": Number("0.5"), "time": Number("0")})
    retriers = [{"ErrorEquals": [error], "MaxAttempts": 1} for error in "AB"]
    results = MachineSolver(machine("Work", TASK | {"Retry": retriers}), [op]).results()
    # The first failure is always retried, and the second if it is the other error.
    assert results["time"] == Fraction(3, 2)
    assert results["transitions"] == 2 + Fraction(5, 2)


def test_a_map_tolerates_failures():
    state = {"Type": "Map", "End": True, "ToleratedFailureCount": 1, "Iterator": machine("coin", TASK)}
    results = MachineSolver(machine("Each", state), [COIN, Param("Each.items", Number("4"))]).results()
    assert results["failure.States.ExceedToleratedFailureThreshold"] == Fraction(11, 16)
    assert (results["time"], results["time_high"]) == (1, 4)
