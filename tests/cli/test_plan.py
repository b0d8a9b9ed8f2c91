"""`plan` shares a budget of trials out, so as to decide the requirements."""

import pytest

from .machines import analyse, choice, scope, state, task
from .program import check, rows, says, sidecar, write


def pair(a="980 of 1000", b="980 of 1000", limit=0.05):
    ops = f"op a {{ reliability: {a} }}; op b {{ reliability: {b} }}; op idle {{ cost: 5 of 10 }};"
    return write("a.mini", f"{ops} require failure < {limit}; begin a(); b(); idle(); end")


def plan(path, budget, *options):
    return sidecar("plan", path, f"--budget={budget}", "--format=json", *options).report["plan"]


def test_equal_ops_get_equal_shares_and_one_that_cannot_help_gets_none():
    found = plan(pair(), 4000)
    assert found["trials"] == pytest.approx({"a": 2000, "b": 2000, "idle": 0}, rel=0.05)
    assert (found["budget"], found["spent"]) == (4000, sum(found["trials"].values()))


def test_op_that_is_already_well_known_waits():
    assert plan(pair(a="98000 of 100000"), 2000)["trials"] == {"a": 0, "b": 2000, "idle": 0}


def test_trials_go_with_the_cost_to_the_power_of_minus_two_thirds():
    found = plan(pair(limit=0.04), 1e6, "--test-cost", "a=8")
    trials = found["trials"]
    assert (trials["b"] + 1000) / (trials["a"] + 1000) == pytest.approx(4, rel=0.06)
    assert 1e6 - 1 < found["spent"] == 8 * trials["a"] + trials["b"] <= 1e6


def test_spends_no_more_than_it_takes_and_its_forecast_comes_true():
    found = plan(pair(), 1e300)
    assert found["forecast"] == [{"text": "failure < 0.05", "verdict": "holds"}]

    def verdict_after(share):
        totals = [round(share * (1000 + found["trials"][op]) / 50) * 50 for op in "ab"]
        run = check(pair(*(f"{total * 49 // 50} of {total}" for total in totals)), "--confidence=0.95")
        return run.report["requirements"][0]["verdict"]

    assert (verdict_after(1), verdict_after(0.4)) == ("holds", "undecided")


def test_retried_op_that_has_never_failed_is_tested():
    text = "op a { reliability: 20 of 20 }; require failure < 1e-6; begin retry 2 do a(); endretry; end"
    found = plan(write("a.mini", text), 10000)
    assert 350 < found["trials"]["a"] < 500
    assert found["forecast"][0]["verdict"] == "holds"


def test_each_undecided_requirement_gets_its_trials():
    found = plan(pair(), 1e6, "--require", "cost > 0.6", "--require", "time < 1")
    assert all(found["trials"].values())
    assert [each["verdict"] for each in found["forecast"]] == ["holds", "fails", "holds"]


def test_modes_of_an_op_and_shares_of_a_choice_are_tested_together():
    machine = scope(C=choice("T", "F"), T=task(), F=state("Fail"))
    shares = 'param "C -> T" = 95 of 100; param "C -> F" = 5 of 100; require failure < 0.15;'
    analyse(machine, shares + "op T { fail A: 2 of 100, fail B: 3 of 100 };")
    trials = plan("flow.asl.json", 1000)["trials"]
    assert set(trials) == {"C", "T"} and all(trials.values())


def test_text():
    run = sidecar(
        "plan", pair(a="98000 of 100000"), "--budget=500", "--test-cost", "b=2.5", "--confidence=99%"
    )
    assert run.status == 1
    assert ["b", "200", "1,000", "500"] in rows(run.out)
    assert "at 99% confidence" in run.out and "That spends 500 of 500." in run.out
    assert rows(run.out)[-1] == ["undecided", "failure < 0.05"]


@pytest.mark.parametrize(
    ("limit", "budget", "status", "words"),
    [(0.5, 100, 0, "every requirement is decided"), (0.05, 0.5, 1, "the budget pays for no trial")],
)
def test_nothing_to_test(limit, budget, status, words):
    run = sidecar("plan", pair(limit=limit), f"--budget={budget}")
    assert run.status == status
    assert says(run.out, f"Nothing to test: {words}")


def test_workflow_with_no_observation_and_no_requirement():
    run = sidecar("plan", write("a.mini", "begin skip; end"), "--budget=10")
    assert run.status == 0
    assert "No value is observed" in run.out and "there is no requirement" in run.out


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ([], "plan needs --budget"),
        (["--budget=9", "--test-cost", "idel=2"], "nothing called 'idel' ... did you mean 'idle'?"),
        (["--budget=9", "--test-cost", "a=0"], "takes a number above 0"),
        (["--budget=9", "--test-cost", "a=2x"], "takes a number above 0"),
        (["--budget=9", "--set", "a.reliability=2"], "out-of-range"),
    ],
)
def test_bad_usage(options, words):
    run = sidecar("plan", pair(), *options)
    assert (run.status, run.out) == (2, "")
    assert says(run.err, words)


def test_model_needs_a_property():
    run = sidecar("plan", write("m.pm", "dtmc module m s: [0..1]; [] true -> true; endmodule"), "--budget=9")
    assert (run.status, says(run.err, "plan needs a property")) == (2, True)
