"""Verdicts, --strict, and the exit status that follows from them."""

import pytest

from .machines import analyse, scope, task
from .program import check, sidecar, write

# In doubles the cost comes to a little more than 0.3, and the reliability to a little less than 0.343.
FLOW = "op a { cost: 0.1 }; op b { reliability: 0.7 }; begin a(); a(); a(); b(); b(); b(); end"


def verdicts(run):
    return {one["text"]: one["verdict"] for one in run.report["requirements"]}


@pytest.mark.parametrize("options", [[], ["--exact"]], ids=["doubles", "exact"])
@pytest.mark.parametrize(
    ("requirement", "holds"),
    [
        ("cost / reliability < 10 * a.cost", True),
        ("failure.error < 50%", False),
        ("cost <= 0.3", True),
        ("cost > 0.3", False),
        ("reliability >= 0.343", True),
        ("reliability < 0.343", False),
        ("cost < 0.3 + 1e-30", True),
        ("cost <= 0.3 - 1e-30", False),
        ("cost - 0.3 <= 0", True),
    ],
)
def test_verdict_and_status(requirement, holds, options):
    run = check("-", "--require", requirement, *options, stdin=FLOW)
    assert (run.status, verdicts(run)) == (
        (0, {requirement: "holds"}) if holds else (1, {requirement: "fails"})
    )


def test_requirements_of_all_sources_apply():
    write("sidecar.profile", "require cost < 2;")
    write("flow.profile", "require cost < 3;")
    more = ["--profile", write("more.profile", "require cost < 4;"), "--require", "cost < 5"]
    run = check(write("flow.mini", f"require cost < 1; {FLOW}"), *more, "--require", "cost < 6")
    assert list(verdicts(run)) == [f"cost < {limit}" for limit in range(1, 7)]


def test_requirement_on_the_base_is_skipped():
    run = check("-", stdin=f"require cost < base.cost; {FLOW}")
    assert (run.status, verdicts(run)) == (0, {})


def test_strict_objects_to_a_warning():
    name = write("flow.mini", f"param idle = 1; {FLOW}")
    strict = sidecar("check", name, "--strict")
    assert (sidecar("check", name).status, strict.status) == (0, 1)
    assert "--strict" in strict.err


@pytest.mark.parametrize(("fields", "status"), [("cost: 0", 1), ("reliability: 1, cost: 0, time: 0", 0)])
def test_strict_objects_to_an_assumed_value(fields, status):
    assert analyse(scope(T=task()), f"op T {{ {fields} }};", "--strict").status == status


def test_tie_in_a_short_result_beside_one_too_long_for_fractions():
    text = "op a { reliability: 0.999999 }; op b { time: 2 }; begin b(); for 1e6 do a(); endfor; end"
    run = check("-", "--require", "time <= 2", "--require", "time < 2", stdin=text)
    assert [each["verdict"] for each in run.report["requirements"]] == ["holds", "fails"]


def test_divisor_that_only_fractions_show_to_be_zero():
    text = "op a { reliability: 0.9 }; begin for 3 do a(); endfor; end"
    run = check("-", "--require", "1 / (reliability - 0.729) > 0", stdin=text)
    assert (run.status, [each["code"] for each in run.report["diagnostics"]]) == (2, ["division-by-zero"])


def test_skipped_requirement_from_the_command_line_gets_one_note():
    files = [write(name, f"require time < base.time; {FLOW}") for name in ("a.mini", "b.mini")]
    run = check(*files, "--require", "cost <= base.cost")
    assert run.status == 0
    assert run.err == "sidecar: note: --require 'cost <= base.cost' is skipped, since only diff has a base\n"
