"""The errors and warnings for a state machine, each at its place."""

import pytest

from .machines import analyse, choice, each, rule, scope, state, task, text_of
from .program import check, codes, says

DONE = {"Type": "Succeed"}

# The machine, the code, the text that the diagnostic points at (its last occurrence), and the words.
ERRORS = {
    "start": ({**scope(Ship=DONE), "StartAt": "Shop"}, "unknown-state", '"Shop"', "'Shop' ... 'Ship'"),
    "next": (scope(A=task("Shop"), Ship=DONE), "unknown-state", '"Shop"', "'Shop' ... 'Ship'"),
    "catch": (scope(A=task(Catch=[rule("x", Next="Z")])), "unknown-state", '"Z"', "'Z'"),
    "default": (scope(C=choice("A", Default="Z"), A=DONE), "unknown-state", '"Z"', "'Z'"),
    "next in another scope": (scope(M=each(scope(A=task("M")))), "unknown-state", '"M"', "this scope"),
    "no next": (scope(A={"Type": "Pass"}), "no-next", '"A"', '"Next" ... "End"'),
    "end false": (scope(A=task(End=False)), "no-next", '"A"', '"Next" ... "End"'),
    "end in quotes": (scope(A=task(End="true")), "no-next", '"A"', "End is a string ... no quotes"),
    "end left open": (scope(A=task(End="${E}")), "no-next", '"A"', "End ... deployment"),
    "next and end": (scope(A=task("B", End=True), B=DONE), "next-and-end", '"A"', "both"),
    "unknown type": (scope(A=state("Tsak")), "unknown-value", '"Tsak"', "'Tsak' ... 'Task'"),
    "no type": (scope(A={"End": True}), "missing-field", '"A"', '"Type"'),
    "name twice": (scope(A=each(scope(A=DONE))), "declared-twice", '"A"', "'A' ... unique"),
    "all not alone": (scope(A=task(Retry=[rule("x", "States.ALL")])), "misplaced-all", '"States.', "alone"),
    "all not last": (
        scope(A=task(Retry=[rule("States.ALL"), rule("x")])),
        "misplaced-all",
        '"States.',
        "last",
    ),
    "endless loop": (scope(A=state("Pass", "A")), "endless-loop", '"A":', "never left"),
    "wait of no number": (scope(A=state("Wait", Seconds=[])), "wrong-type", "[]", "Seconds must be a number"),
    "negative wait": (scope(A=state("Wait", Seconds=-1)), "out-of-range", "-1", "0 or more"),
}


def expect_only(run, machine, severity, code, place, words):
    (only,) = run.report["diagnostics"]
    before = text_of(machine).rpartition(place)[0].split("\n")
    assert (only["severity"], only["code"]) == (severity, code)
    assert (only["line"], only["column"]) == (len(before), len(before[-1]) + 1)
    assert says(only["message"], words)


@pytest.mark.parametrize(("machine", "code", "place", "words"), ERRORS.values(), ids=ERRORS)
def test_error(machine, code, place, words):
    run = analyse(machine)
    expect_only(run, machine, "error", code, place, words)
    assert (run.status, "results" in run.report) == (2, False)


def test_state_that_nothing_reaches():
    machine = scope(A=DONE, B=DONE)
    run = analyse(machine)
    expect_only(run, machine, "warning", "unreachable", '"B"', "'B'")
    assert run.status == 0


@pytest.mark.parametrize(
    ("machine", "place", "words"),
    [
        (scope(T=task(TimeoutSeconds=300)), "300", "301 s ... TimeoutSeconds"),
        (scope(T=task(TimeoutSeconds="300")), '"300"', "301 s ... TimeoutSeconds"),
        ({"TimeoutSeconds": 300, **scope(T=task())}, "300", "301 s ... TimeoutSeconds"),
    ],
    ids=["task", "in quotes", "machine"],
)
def test_time_above_the_timeout(machine, place, words):
    assert codes(analyse(machine, "op T { time: 300 };").report) == []
    expect_only(analyse(machine, "op T { time: 301 };"), machine, "warning", "timeout", place, words)


@pytest.mark.parametrize(("express", "time", "expected"), [(1, 300, []), (1, 301, ["timeout"]), (0, 301, [])])
def test_express_run_above_five_minutes(express, time, expected):
    run = analyse(scope(T=task()), f"param express = {express}; op T {{ time: {time} }};")
    assert codes(run.report) == expected


@pytest.mark.parametrize(
    ("express", "items", "expected"), [(0, 100, []), (0, 10_000, ["history-limit"]), (1, 10_000, [])]
)
def test_history_limit(express, items, expected):
    run = analyse(scope(M=each(scope(T=task()))), f'param express = {express}; param "M.items" = {items};')
    assert codes(run.report) == expected


def test_profile_name_that_matches_no_state():
    (only,) = analyse(scope(Ship=task()), "\nop Shop { cost: 1 };").report["diagnostics"]
    assert (only["severity"], only["file"], only["line"]) == ("warning", "flow.profile", 2)
    assert says(only["message"], "'Shop' ... 'Ship'")


@pytest.mark.parametrize(("share", "expected"), [(0.4, ["out-of-range"]), (0.5, []), (0.6, ["out-of-range"])])
def test_shares_of_a_choice_add_up_to_1(share, expected):
    machine = scope(C=choice("A", Default="B"), A=DONE, B=DONE)
    assert codes(analyse(machine, f'param "C -> A" = 0.5; param "C -> B" = {share};').report) == expected


def test_last_of_a_repeated_field_counts():
    text = '{"StartAt": "A", "States": {"A": {"Type": "Wait", "Seconds": 1,\n"Seconds": 2, "End": true}}}'
    run = check("-", stdin=text)
    assert run.results["time"] == 2
    assert [(each["code"], each["line"]) for each in run.report["diagnostics"]] == [("repeated-field", 2)]


def test_states_with_the_same_faulty_retry_each_get_the_error():
    retry = [rule("A", MaxAttempts=-1)]
    run = analyse(scope(S=task("T", Retry=retry), T=task(Retry=retry)))
    assert codes(run.report) == ["out-of-range"] * 2


def failing_branch(error, **fields):
    return scope(P=state("Parallel", Branches=[scope(F={"Type": "Fail", "Error": error})], **fields))


@pytest.mark.parametrize(
    "machine",
    [
        scope(A=task(Retry=[rule("${E}")])),
        scope(A=task(Catch=[rule("x", "Lambda.${E}", Next="Z")]), Z=DONE),
        scope(F={"Type": "Fail", "Error": {"Ref": "E"}}),
        failing_branch("${E}", Retry=[rule("Declined")]),
        failing_branch("{% $e %}", Retry=[rule("Declined")]),
    ],
)
def test_error_whose_name_is_not_known_gets_a_warning(machine):
    run = analyse(
        machine, "op A { reliability: 0.5, cost: 0, time: 1 };" * ("A" in machine["States"]), "--strict"
    )
    assert (run.status, codes(run.report)) == (1, ["unknown-value"])


def test_unknown_error_that_no_name_could_take_gets_none():
    assert codes(analyse(failing_branch("${E}", Retry=[rule("States.ALL")])).report) == []
