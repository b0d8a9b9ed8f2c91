"""What a state machine means: assumed values, retries, Map and billing."""

import math

import pytest

from .machines import analyse, choice, each, rule, scope, state, task
from .program import close_to

DONE = {"Type": "Succeed"}
MOST_ATTEMPTS = 99_999_999
TOO_MANY_FAIL = "failure.States.ExceedToleratedFailureThreshold"


@pytest.mark.parametrize(
    ("machine", "profile", "assumed"),
    [
        (scope(T=task()), "", {"T.reliability": 0.999, "T.cost": 0, "T.time": 0.1}),
        (scope(T=task()), "op T { fail x: 0.1, cost: 1 };", {"T.time": 0.1}),
        (scope(W=state("Wait", SecondsPath="$.s")), "", {"W.seconds": 60}),
        (scope(W=state("Wait", Timestamp="2030-01-01T00:00:00Z")), "", {"W.seconds": 60}),
        (scope(W=state("Wait", Seconds=5)), "", {}),
        (scope(M=each(scope(P=DONE))), "", {"M.items": 10}),
        (
            scope(C=choice("A", "B", "B", Default="D"), A=DONE, B=DONE, D=DONE),
            'param "C -> A" = 0.5;',
            {"C -> B": 0.25, "C -> D": 0.25},
        ),
    ],
)
def test_what_the_profile_lacks_is_listed_as_assumed(machine, profile, assumed):
    assert analyse(machine, profile).report["assumed"] == assumed


def test_choice_without_default_can_match_nothing():
    run = analyse(scope(C=choice("A"), A=DONE), 'param "C -> none" = 0.25;')
    assert run.results["failure.States.NoChoiceMatched"] == 0.25


@pytest.mark.parametrize(("fields", "mode"), [({"Error": "Oops"}, "Oops"), ({}, "unnamed")])
def test_fail_state_fails_with_its_error(fields, mode):
    assert analyse(scope(F={"Type": "Fail", **fields})).results[f"failure.{mode}"] == 1


@pytest.mark.parametrize(
    ("named", "error", "is_caught"),
    [
        ("States.ALL", "States.Timeout", True),
        ("States.ALL", "States.Runtime", False),
        ("States.Runtime", "States.Runtime", False),
        ("States.ALL", "States.DataLimitExceeded", False),
        ("States.DataLimitExceeded", "States.DataLimitExceeded", True),
        ("States.Timeout", "States.HeartbeatTimeout", True),
        ("States.HeartbeatTimeout", "States.Timeout", False),
        ("States.TaskFailed", "Oops", True),
        ("States.TaskFailed", "States.Timeout", False),
        ("States.TaskFailed", "States.HeartbeatTimeout", False),
    ],
)
def test_error_names_match(named, error, is_caught):
    run = analyse(scope(T=task(Catch=[rule(named, Next="D")]), D=DONE), f'op T {{ fail "{error}": 1 }};')
    assert run.results["reliability"] == int(is_caught)


@pytest.mark.parametrize(
    ("fields", "seconds"),
    [
        ({}, 1 + 2 + 4),
        ({"MaxAttempts": 0}, 0),
        ({"IntervalSeconds": 2, "BackoffRate": 3}, 2 + 6 + 18),
        ({"MaxDelaySeconds": 3}, 1 + 2 + 3),
        ({"MaxDelaySeconds": 3, "JitterStrategy": "FULL"}, 3),
        ({"MaxAttempts": MOST_ATTEMPTS, "MaxDelaySeconds": 4}, 1 + 2 + 4 * (MOST_ATTEMPTS - 2)),
    ],
)
def test_retries_wait(fields, seconds):
    run = analyse(scope(T=task(Retry=[rule("x", **fields)])), "op T { fail x: 1, time: 0 };")
    assert run.results["time"] == close_to(seconds)


def test_the_most_attempts_can_be_used_up():
    retrier = rule("x", MaxAttempts=MOST_ATTEMPTS, BackoffRate=1)
    results = analyse(scope(T=task(Retry=[retrier])), "op T { fail x: 1 - 1e-8 };").results
    assert results["failure"] == close_to(math.exp((MOST_ATTEMPTS + 1) * math.log1p(-1e-8)))


def test_backoff_that_outgrows_the_odds_takes_for_ever():
    run = analyse(scope(T=task(Retry=[rule("x", MaxAttempts=MOST_ATTEMPTS)])), "op T { fail x: 0.6 };")
    assert run.results["time"] == "inf"


@pytest.mark.parametrize("retriers", [1, 2, 3])
def test_retriers_with_the_most_attempts_act_as_endless_ones(retriers):
    modes, p = "xyz"[:retriers], 0.1
    machine = scope(T=task(Retry=[rule(mode, MaxAttempts=MOST_ATTEMPTS) for mode in modes]))
    failures = "".join(f"fail {mode}: {p}, " for mode in [*modes, "fatal"])
    results = analyse(machine, f"op T {{ {failures} time: 1 }};").results

    leaves = 1 - retriers * p
    again = p / (p + leaves)  # that a given mode occurs once more before the state is left
    assert results["failure"] == close_to(p / leaves)
    assert results["transitions"] == close_to(2 + 1 / leaves)
    assert results["time"] == close_to(1 / leaves + retriers * again / (1 - 2 * again))


def test_map_of_a_million_items():
    profile = 'param "M.items" = 1e6; op T { fail x: 1e-7, cost: 0.001, time: 2 };'
    results = analyse(scope(M=each(scope(T=task()))), profile).results
    assert results["failure.x"] == close_to(-math.expm1(1e6 * math.log1p(-1e-7)))
    assert results["time"] == close_to(1e6 * 2 / 40)
    assert results["cost"] == close_to(1000 + 1_000_003 * 0.000025)


@pytest.mark.parametrize(
    ("fields", "tolerated"),
    [
        ({"ToleratedFailureCount": 2}, 2),
        ({"ToleratedFailurePercentage": 0.00035}, 3),
        ({"ToleratedFailureCount": 5, "ToleratedFailurePercentage": 0.0001}, 1),
    ],
)
def test_map_of_a_million_items_tolerates_failures(fields, tolerated):
    n, p = 10**6, 2e-6
    run = analyse(scope(M=each(scope(T=task()), **fields)), f'param "M.items" = {n}; op T {{ fail x: {p} }};')
    success = sum(math.comb(n, k) * p**k * math.exp((n - k) * math.log1p(-p)) for k in range(tolerated + 1))
    assert run.results[TOO_MANY_FAIL] == close_to(1 - success)


def test_map_of_width_1_stops_at_a_failure():
    machine = scope(M=state("Map", Iterator=scope(T=task()), MaxConcurrency=1))
    run = analyse(machine, 'param "M.items" = 2.8; op T { reliability: 1/2, time: 4 };', "--exact")
    assert (run.results["reliability"], run.results["time"]) == ("1/8", "7")


def test_standard_run_is_billed_by_the_transition():
    results = analyse(scope(P=state("Pass", "T"), T=task()), "op T { cost: 1 };").results
    assert (results["transitions"], results["cost"]) == (4, close_to(1 + 4 * 0.000025))


def test_express_run_is_billed_by_request_and_time():
    results = analyse(scope(T=task()), "param express = 1; op T { time: 10 };").results
    assert (results["transitions"], results["cost"]) == (0, close_to(0.000001 + 10 * 0.000001042))


def test_express_children_of_a_distributed_map():
    child = {**scope(T=task()), "ProcessorConfig": {"Mode": "DISTRIBUTED", "ExecutionType": "EXPRESS"}}
    prices = "transition_price=1,transition_overhead=0,express_request_price=10,express_second_price=100"
    run = analyse(scope(M=each(child)), 'param "M.items" = 5; op T { time: 2 };', "--set", prices)
    assert (run.results["transitions"], run.results["cost"]) == (1 + 5, close_to(6 + 5 * (10 + 200)))


@pytest.mark.parametrize(
    ("fields", "name"),
    [
        ({"MaxConcurrency": "${Width}"}, "Width"),
        ({"MaxConcurrency": "{% $width %}"}, "M.MaxConcurrency"),
        ({"MaxConcurrency": {"Ref": "Width"}}, "M.MaxConcurrency"),
        ({"MaxConcurrencyPath": "$.width"}, "M.MaxConcurrency"),
    ],
)
def test_number_known_only_later_is_a_param(fields, name):
    machine = scope(M=each(scope(W=state("Wait", Seconds=1)), **fields))
    unknown = analyse(machine, 'param "M.items" = 80;')
    assert (list(unknown.report["assumed"]), unknown.results["time"]) == ([name], 2)
    known = analyse(machine, f'param "M.items" = 80; param "{name}" = 4;')
    assert (known.report["assumed"], known.results["time"]) == ({}, 20)


def test_substituted_attempts_default_as_in_aws():
    machine = scope(T=task(Retry=[rule("States.ALL", MaxAttempts="${Tries}")]))
    profile = "op T { reliability: 1/2, cost: 0, time: 0 };"
    assert analyse(machine, profile).report["assumed"] == {"Tries": 3}
    assert analyse(machine, profile, "--set", "Tries=1").results["reliability"] == 0.75


def test_fields_without_bearing_are_passed_over():
    extras = {"Arguments": {"Type": "Odd", "Next": [None]}, "Assign": {"x": "{% 1 %}"}, "ResultPath": None}
    dressed = {"QueryLanguage": "JSONata", "Comment": "Hello", **scope(T=task(**extras))}
    assert analyse(dressed).report == analyse(scope(T=task())).report


def test_target_called_none():
    machine = scope(C=choice("none", "F"), none=state("Succeed"), F=state("Fail"))
    assert analyse(machine, 'param "C -> none" = 0.75;').results["reliability"] == 0.75


def test_a_great_many_retriers_are_refused_at_once():
    modes = [f"e{i}" for i in range(1500)]
    profile = "op A { " + ", ".join(f"fail {mode}: 0.0005" for mode in modes) + " };"
    run = analyse(scope(A=task(Retry=[rule(mode) for mode in modes])), profile)
    assert [each["code"] for each in run.report["diagnostics"]] == ["too-large"]


def test_placeholder_called_after_an_assumed_field_is_listed_once():
    run = analyse(scope(A=task(Retry=[rule("States.ALL", IntervalSeconds="${A.time}")])))
    assert run.out.count('"A.time"') == 1
