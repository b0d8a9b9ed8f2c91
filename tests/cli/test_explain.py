"""`explain`, on workflows whose shares can be worked out on paper."""

from .machines import each, rule, scope, state, task, text_of
from .program import close_to, says, sidecar, write

PAYMENT = """op pay { fail timeout: 0.2, fail declined: 0.1, cost: 2, time: 1 };
op log { reliability: 0.5, cost: 1 };
proc charge do retry 1 on timeout do pay(); endretry; endproc;
begin
  try log(); catch skip; endtry;
  try charge(); catch declined: fail sorry; endtry;
end"""


def explain(text, *options):
    return sidecar("explain", "-", "--format", "json", *options, stdin=text)


def parts_of(report):
    return {
        part["name"]: [part[key] for key in ("line", "runs", "failure", "cost", "time")]
        for part in report["parts"]
    }


def test_failure_belongs_to_the_statement_that_it_finally_comes_from():
    parts = parts_of(explain(PAYMENT).report)
    assert parts["pay"] == close_to([3, 1.2, 0.04, 2.4, 1.2])
    assert parts["log"] == close_to([5, 1, 0, 1, 0])
    assert parts["fail sorry"] == close_to([6, 0.12, 0.12, 0, 0])
    assert parts["charge"] == close_to([6, 1, 0, 0, 0])


def test_call_to_a_proc_has_its_shares_within():
    (call,) = (part for part in explain(PAYMENT).report["parts"] if part["name"] == "charge")
    assert call["within"] == close_to({"failure": 0.04, "cost": 2.4, "time": 1.2})


def test_sensitivity():
    sensitivity = explain(PAYMENT).report["sensitivity"]
    # With t for timeout and d for declined, failure is t * t + d * (1 + t), and cost is 1 + 2 * (1 + t).
    assert sensitivity["failure"]["pay.fail.timeout"] == close_to(0.5)
    assert sensitivity["reliability"]["pay.fail.declined"] == close_to(-1.2)
    assert sensitivity["cost"]["pay.cost"] == close_to(1.2)
    assert sensitivity["cost"]["pay.fail.timeout"] == close_to(2)


def test_tiny_failure_keeps_its_derivative():
    report = explain("op a { fail x: 1e-15 }; begin for 1e9 do retry 1 do a(); endretry; endfor; end").report
    assert report["sensitivity"]["failure"]["a.fail.x"] == close_to(2e-6)
    assert report["sensitivity"]["reliability"]["a.fail.x"] == close_to(-2e-6)


def test_text_has_bars_and_ranks_the_values():
    lines = sidecar("explain", "-", stdin=PAYMENT).out.splitlines()
    assert any(says(line, "fail sorry ... 75.0% ██████") for line in lines)
    heading = next(i for i, line in enumerate(lines) if "what to improve first" in line)
    assert [line.split()[0] for line in lines[heading + 1 : heading + 3]] == ["pay.time", "pay.fail.declined"]


def test_state_machine_with_assumed_values():
    machine = scope(
        M={**each(scope(B=task()), Catch=[rule("States.ALL", Next="F")]), "MaxConcurrency": 5},
        F=state("Fail", Error="Lost"),
    )
    report = explain(text_of(machine)).report
    parts, lost = parts_of(report), 1 - 0.999**10
    assert parts["B"][1:] == close_to([10, 0, 10 * 0.000025, 0.2])
    assert parts["F"][1:] == close_to([lost, lost, lost * 0.000025, 0])
    assert parts["(start and end)"][3] == close_to(2 * 0.000025)
    assert report["sensitivity"]["reliability"]["B.reliability"] == close_to(10 * 0.999**9)
    assert "M.items" not in report["sensitivity"]["cost"]


def test_map_that_tolerates_failures():
    path = write("flow.asl.json", text_of(scope(M=each(scope(B=task()), ToleratedFailureCount=1))))
    write("flow.profile", 'param "M.items" = 1000; op B { fail x: 0.001 };')
    slope = sidecar("explain", path, "--format", "json").report["sensitivity"]["failure"]["B.fail.x"]
    assert slope == close_to(1000 * 999 * 0.001 * 0.999**998)


def test_own_language_has_derivatives_and_no_parts():
    report = explain(
        "x * x + y", "--grammar", "arithmetic", "--attrs", "arithmetic", "--set", "x=3,y=1"
    ).report
    assert (report["sensitivity"], report["parts"]) == ({"value": {"x": 6, "y": 1}}, [])


def test_exit_status():
    assert explain(PAYMENT, "--require", "cost < 1").status == 1
    assert explain("begin a(); end").status == 2
