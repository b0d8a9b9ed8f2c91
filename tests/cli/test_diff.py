"""sidecar diff between two files, or a file and itself."""

import copy
import json
import random

import pytest

from .machines import choice, each, rule, scope, state, task, text_of
from .program import check, close_to, codes, rows, sidecar, write

OLD = """param again = 0.25;
op pay { reliability: 0.9, cost: 2, time: 1 };
op ship { fail lost: 0.125, cost: 3 };
begin
  retry 2 do
    pay();
  endretry;
  if again then
    ship();
  endif;
  wrap();
end
"""
OLD = OLD.replace("begin", "proc wrap do ship(); endproc; begin")


def diff(*arguments):
    return sidecar("diff", "--format", "json", *arguments)


def compare(old, new, *options, suffix="mini"):
    """Also holds both sides against `check`, and the causes against the whole."""
    report = diff(write(f"old.{suffix}", old), write(f"new.{suffix}", new), *options).report
    before, after = (check(f"{name}.{suffix}", *options).results for name in ("old", "new"))
    assert (report["base"], report["results"]) == (close_to(before), close_to(after))
    for name in before | after:
        total = sum(cause["delta"][name] for cause in report["causes"])
        assert before.get(name, 0) + total == pytest.approx(after.get(name, 0), rel=1e-9, abs=1e-12)
    return report


def named(report):
    return [(cause.get("line"), cause["what"]) for cause in report["causes"]]


def test_a_dropped_retry_fails_the_gate_and_says_why():
    new = OLD.replace("retry 2 do\n    pay();\n  endretry;", "pay();")
    write("sidecar.profile", "op ship { fail lost: 0 }; require reliability >= base.reliability;")
    run = sidecar("diff", write("old.mini", OLD), write("new.mini", new))
    assert run.status == 1
    assert run.out.startswith(
        "new.mini: reliability 99.9% to 90%: the retry around `pay` was removed, line 5\n"
    )
    assert ["fails", "reliability >= base.reliability", "(0.9 against 0.999)"] in rows(run.out)


@pytest.mark.parametrize(
    ("old", "new", "line", "what"),
    [
        ("retry 2", "retry 1", 5, "the retry around `pay` went from `2` to `1`"),
        ("retry 2", "retry 2 on lost", 5, "the retry around `pay` was changed"),
        ("  wrap();", "  retry 1 do wrap(); endretry;", 11, "a retry around `wrap` was added"),
        ("  wrap();", "  try wrap(); catch skip; endtry;", 11, "a `try` around `wrap` was added"),
        ("  wrap();\n", "", 11, "the call of `wrap` was removed"),
        ("  wrap();", "  wrap();\n  fail late;", 12, "a `fail late` was added"),
        ("    ship();", "    pay();", 9, "the call of `ship` became a call of `pay`"),
        (
            "  if again then\n    ship();\n  endif;\n",
            "",
            8,
            "the `if` around `ship` was removed, with all in it",
        ),
        ("do ship();", "do ship(); pay();", 4, "a call of `pay` was added"),
        ("= 0.25", "= 1 / 2", 1, "`again` went from `0.25` to `1 / 2`"),
        ("lost: 0.125", "lost: 0.5", 3, "`ship.fail.lost` went from `0.125` to `0.5`"),
        (", time: 1", "", 2, "`pay.time` was removed"),
        ("cost: 3", "time: 2, cost: 3,", 3, "`ship.time` was set to `2`"),
    ],
)
def test_one_change_is_one_cause(old, new, line, what):
    assert named(compare(OLD, OLD.replace(old, new))) == [(line, what)]


def test_each_cause_has_the_effect_that_it_has_alone():
    edits = [("cost: 2", "cost: 5"), ("retry 2", "retry 0"), ("    ship();", "    ship(); ship();")]
    new = OLD
    for edit in edits:
        new = new.replace(*edit)
    report = compare(OLD, new)
    *causes, interaction = report["causes"]
    for cause, edit in zip(causes, edits, strict=True):
        alone = check(write("alone.mini", OLD.replace(*edit))).results
        assert cause["delta"] == pytest.approx({name: alone[name] - report["base"][name] for name in alone})
    assert interaction["what"] == "the interaction of these changes"


def test_spacing_comments_order_and_names_are_no_change():
    first, *rest = OLD.replace("cost: 2, time: 1", "time: 1.0, cost: 2").splitlines()
    new = "\r\n// hello\r\n".join([*rest[:2], first, *rest[2:]]).replace("ship", '"send it"')
    report = compare(OLD, new, "--require", "cost <= base.cost")
    assert (report["status"], report["causes"], report["requirements"][0]["verdict"]) == (
        "unchanged",
        [],
        "holds",
    )


def test_a_declaration_that_comes_or_goes_with_its_use_is_no_cause_of_its_own():
    new = "op audit { cost: fee }; param fee = 7;" + OLD.replace("wrap();\n", "audit();\n")
    new = new.replace("proc wrap do ship(); endproc;", "")
    assert named(compare(OLD, new)) == [(11, "the call of `wrap` became a call of `audit`")]


def test_changes_that_cannot_be_made_apart_are_one_cause():
    old = "op a { cost: 1 };\nbegin choose case 0.5: a();\ncase 0.5: a(); a(); endchoose; end"
    new = old.replace("0.5", "0.75", 1).replace("0.5", "0.25").replace("cost: 1", "cost: 1, time: 1")
    (cause,) = (each for each in compare(old, new)["causes"] if "0.75" in each["what"])
    assert "0.25" in cause["what"]
    assert "time" not in cause["what"]


def test_changes_with_no_effect_alone_are_named_if_they_have_one_together():
    old = "param p = 0;\nop a { cost: 0 };\nbegin if p then a(); endif; end"
    report = compare(old, old.replace("0", "1"))
    assert [(cause.get("line"), cause["delta"]["cost"]) for cause in report["causes"]] == [
        (1, 0),
        (2, 0),
        (None, 1),
    ]


def test_each_side_has_its_own_profile():
    write("old.profile", "op pay { cost: 1 };")
    write("new.profile", "\n\nop pay { cost: 4 };")
    (cause,) = compare(OLD, OLD)["causes"]
    assert (cause["file"], cause["line"]) == ("new.profile", 3)


def test_a_file_is_compared_with_itself_under_other_values():
    options = ["--set", "pay.cost=9,pay.cost=3", "--profile", write("peak.profile", "param again = 1;")]
    report = diff(write("a.mini", OLD), *options, "--runs-per-month", "1e3").report
    assert (report["base"], report["results"]) == (check("a.mini").results, check("a.mini", *options).results)
    assert [cause.get("file") for cause in report["causes"]] == ["<set>", "peak.profile"]
    month = {
        "runs": 1000,
        "cost": 1000 * report["results"]["cost"],
        "failures": 1000 * report["results"]["failure"],
    }
    assert report["monthly"] == close_to(month)


@pytest.mark.parametrize("exact", [[], ["--exact"]])
@pytest.mark.parametrize(("cost", "status"), [("0.105", 0), ("0.105 + 1e-25", 1), ("0.105 - 1e-25", 0)])
def test_a_tie_with_the_base_is_decided_exactly(cost, status, exact):
    old, new = (f"op a {{ cost: {each} }}; begin a(); a(); a(); end" for each in ("0.1", cost))
    run = diff(
        write("old.mini", old), write("new.mini", new), "--require", "cost <= 1.05 * base.cost", *exact
    )
    assert run.status == status
    assert run.report["base"]["cost"] == ("3/10" if exact else close_to(0.3))


def test_a_broken_base_is_reported_and_the_new_version_is_checked():
    gates = ["--require", "cost <= base.cost", "--require", "cost < 100", "--strict"]
    run = diff(write("old.mini", OLD.replace("endif", "")), write("new.mini", OLD), *gates)
    assert (run.status, codes(run.report), run.report["diagnostics"][0]["file"]) == (
        0,
        ["broken-base"],
        "old.mini",
    )
    assert run.report["requirements"] == [{"text": "cost < 100", "verdict": "holds"}]
    assert "base" not in run.report


@pytest.mark.parametrize("mistake", [("endif", ""), ("pay()", "pya()")])
def test_a_broken_new_version_has_the_errors_that_check_gives(mistake):
    run = diff(write("old.mini", OLD), write("new.mini", "\n" + OLD.replace(*mistake)))
    assert (run.status, run.report["diagnostics"]) == (2, check("new.mini").report["diagnostics"])


@pytest.mark.parametrize("arguments", [[], ["a.mini"], ["a.mini", "."], ["-", "-"], ["none.mini", "a.mini"]])
def test_wrong_usage(arguments):
    write("a.mini", OLD)
    run = sidecar("diff", *arguments)
    assert (run.status, run.out) == (2, "")


def test_a_language_of_ones_own_has_causes_too():
    report = compare("5*4+2", "5*3+2", "--grammar", "arithmetic", "--attrs", "arithmetic", suffix="txt")
    assert named(report) == [(1, "`4` became `3`")]


def test_versions_in_two_languages_are_compared_as_wholes():
    report = diff(write("a.mini", OLD), write("b.json", text_of(scope(A=task())))).report
    assert named(report) == [(None, "the workflow was rewritten")]


def test_depth_and_length_are_no_trouble():
    deep = "op a { cost: 1 }; begin " + "for 1 do " * 50_000 + "a();" + " endfor;" * 50_000 + " end"
    assert len(compare(deep, deep.replace("a();", "a(); a();"))["causes"]) == 1
    dice = random.Random(1)
    old, new = ("".join(dice.choice(["a();", "b();"]) for _ in range(20_000)) for _ in range(2))
    report = compare(*(f"op a {{ cost: 1 }}; op b {{ cost: 2 }}; begin {each} end" for each in (old, new)))
    assert len(report["causes"]) < 600


# ---- Step Functions ----

MACHINE = scope(
    Pay=task("Pick", Retry=[rule("States.ALL", MaxAttempts=2)]),
    Pick=choice("Both", Default="Done"),
    Both=state("Parallel", "All", Branches=[scope(A=task()), scope(B=task())]),
    All=each(scope(Item=task()), then="Done", MaxConcurrency=1),
    Done={"Type": "Succeed"},
)


def edited(edit):
    machine = copy.deepcopy(MACHINE)
    edit(machine["States"])
    return machine


def insert_audit(states):
    states["Audit"] = task("Pick")
    states["Pay"]["Next"] = "Audit"


def remove_map(states):
    del states["All"]
    states["Both"]["Next"] = "Done"


def swap(states):
    states["Pick"]["Choices"][0]["Next"], states["All"]["Next"], states["Both"]["Next"] = (
        "All",
        "Both",
        "Done",
    )


@pytest.mark.parametrize(
    ("edit", "name", "what"),
    [
        (lambda states: states["Pay"].pop("Retry"), "Pay", "the Retry of `Pay` was removed"),
        (
            lambda states: states["Pay"]["Retry"][0].update(MaxAttempts=1),
            "Pay",
            "the MaxAttempts in the Retry of `Pay` went from `2` to `1`",
        ),
        (insert_audit, "Audit", "the state `Audit` was added"),
        (remove_map, "Done", "the state `All` was removed"),
        (lambda states: states["Both"]["Branches"].pop(0), "Both", "a branch was removed from `Both`"),
        (
            lambda states: states["All"]["ItemProcessor"]["States"]["Item"].update(
                Retry=[rule("States.ALL")]
            ),
            "Item",
            "the Retry of `Item` was added",
        ),
        (swap, "Pick", "the Next in the Choices of `Pick` went from `Both` to `All`; the Next of `Both`"),
    ],
)
def test_one_change_to_a_definition_is_one_cause(edit, name, what):
    new = text_of(edited(edit))
    ((line, said),) = named(compare(text_of(MACHINE), new, suffix="asl.json"))
    assert said.startswith(what)
    assert f'"{name}": {{' in new.splitlines()[line - 1]


def test_the_order_of_keys_and_what_has_no_bearing_are_no_change():
    new = json.dumps(edited(lambda states: states["Pay"].update(Comment="hi")), sort_keys=True)
    assert compare(text_of(MACHINE), new, suffix="asl.json")["status"] == "unchanged"


def test_a_new_state_counts_with_its_values_from_the_profile():
    write("new.profile", "op Audit { reliability: 0.5 };")
    report = compare(text_of(MACHINE), text_of(edited(insert_audit)), suffix="asl.json")
    (cause,) = report["causes"]
    assert cause["delta"]["reliability"] == close_to(-report["base"]["reliability"] / 2)


def test_a_what_if_reads_its_file_once():
    """A second reading would find the pipe empty."""
    report = sidecar(
        "diff",
        "/dev/stdin",
        "--set",
        "a.cost=5",
        "--format",
        "json",
        stdin="op a { cost: 2 }; begin a(); end",
    ).report
    assert (report["base"]["cost"], report["results"]["cost"]) == (2, 5)


def test_error_that_both_versions_have_is_reported_once():
    assert codes(diff(write("bad.mini", "begin a(); end"), "--set", "b=1").report) == ["unknown-name"]
