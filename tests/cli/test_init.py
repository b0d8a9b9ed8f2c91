"""`init` writes the assumed values to the profile, as comments."""

import json
import re
from pathlib import Path

import pytest

from .machines import choice, each, scope, state, task, text_of
from .program import check, sidecar, write

ODD = 'Say "hé".now'
MACHINE = scope(
    C=choice("T", "M", Default=ODD),
    T=task(),
    M=each(scope(W=state("Wait", SecondsPath="$.s")), MaxConcurrency="${Width}"),
    **{ODD: task()},
)
PROFILE = Path("flow.profile")


@pytest.fixture
def flow():
    return write("flow.asl.json", text_of(MACHINE))


def test_adds_a_comment_for_each_assumed_value(flow):
    before = check(flow).report
    run = sidecar("init", flow)
    assert (run.status, run.out) == (0, f"flow.profile: {len(before['assumed'])} assumed values added\n")
    assert '// param "T.reliability" = 0.999;' in PROFILE.read_text(encoding="utf-8").splitlines()
    assert check(flow).report == before


def test_lines_give_the_same_results_once_uncommented(flow):
    before = check(flow, "--exact").results
    sidecar("init", flow)
    PROFILE.write_bytes(re.sub(b"(?m)^// (?=param|op)", b"", PROFILE.read_bytes()))
    after = check(flow, "--exact", "--strict")
    assert (after.status, after.results) == (0, before)


@pytest.mark.parametrize("ending", ["", "\n", "\r\n"])
def test_keeps_what_the_user_wrote(flow, ending):
    own = f"op T {{ reliability: 0.5 }}; // measured{ending}".encode()
    PROFILE.write_bytes(own)
    sidecar("init", flow)
    text = PROFILE.read_bytes()
    assert text.startswith(own)
    assert (b"T.reliability" in text, b"T.time" in text) == (False, True)
    assert text.count(b"\r\n") == (text.count(b"\n") if ending == "\r\n" else 0)


def test_second_run_changes_nothing(flow):
    sidecar("init", flow)
    first = PROFILE.read_bytes()
    assert (sidecar("init", flow).status, PROFILE.read_bytes()) == (0, first)


def test_adds_only_the_values_of_a_new_state():
    sidecar("init", write("flow.asl.json", text_of(scope(A=task()))))
    sidecar("init", write("flow.asl.json", text_of(scope(A=task("B"), B=task()))))
    assert re.findall(r'"(\w)\.cost"', PROFILE.read_text()) == ["A", "B"]


def test_broken_workflow_gets_no_profile():
    assert sidecar("init", write("flow.asl.json", "{")).status == 2
    assert not PROFILE.exists()


def test_profile_in_another_encoding_is_left_alone(flow):
    own = "// mine\n".encode("utf-16")
    PROFILE.write_bytes(own)
    assert (sidecar("init", flow).status, PROFILE.read_bytes()) == (2, own)


MINI = """param open; param given = 0.5; op known { cost: 1 };
proc both do known(); "send mail"(); endproc;
begin
  for (rounds) do both(); endfor;
  choose case a: skip; case b: skip; case c: skip; endchoose;
  while open * given * known.reliability do "end"(); endwhile;
end"""


def test_lists_what_a_mini_workflow_lacks():
    flow = write("flow.mini", MINI)
    assert (sidecar("init", flow).status, check(flow).status) == (0, 2)
    first = PROFILE.read_text()
    names = re.findall("(?m)^// (?:param|op) (.*) [={]", first)
    assert sorted(names) == ['"end"', '"send mail"', "a", "b", "c", "open", "rounds"]
    assert (sidecar("init", flow).status, PROFILE.read_text()) == (0, first)
    PROFILE.write_text(re.sub("(?m)^// (?=param|op)", "", first))
    assert check(flow, "--strict").status == 0


@pytest.mark.parametrize(
    ("rest", "status", "severity"), [("", 0, "warning"), ("if 2 then endif;", 2, "error")]
)
def test_json_has_errors_only_if_it_fails(rest, status, severity):
    run = sidecar("init", write("flow.mini", f"begin pay(); {rest} end"), "--format", "json")
    assert (run.status, set(run.report)) == (status, {"file", "diagnostics"})
    assert {each["severity"] for each in run.report["diagnostics"]} == {severity}


def test_mini_workflow_with_another_error_gets_no_profile():
    assert sidecar("init", write("flow.mini", "begin pay(); if 2 then skip; endif; end")).status == 2
    assert not PROFILE.exists()


@pytest.mark.parametrize("shell", [None, "", "# ~/.profile\n", "export A=1\n", "option=1\n"])
def test_hidden_workflow_leaves_the_shells_profile_alone(shell):
    if shell is not None:
        write(".profile", shell)
    run = sidecar("init", write(".flow.asl.json", text_of(scope(T=task()))))
    assert (run.status, run.out.split(":")[0]) == (0, ".flow.profile")
    assert (Path(".profile").read_text() if Path(".profile").exists() else None) == shell


def test_hidden_workflow_keeps_the_values_of_a_nameless_profile():
    flow = write(".flow.mini", "begin pay(); ship(); end")
    write(".profile", "// mine\nop pay { cost: 1 };")
    assert sidecar("init", flow).out.startswith(".flow.profile: 1 assumed value added")
    write(".flow.profile", "op ship { cost: 2 };")
    assert check(flow).results["cost"] == 3
    write(".flow.profile", "op ship { cost: 2 }; op pay { cost: 5 };")
    assert check(flow).results["cost"] == 7
    write(".profile", "op pay {")
    assert check(flow).status == 2


@pytest.mark.parametrize("profile", [".Order.profile", ".stack.Order.profile"])
def test_machine_of_a_hidden_template_has_its_profile(profile):
    machine = {"Type": "AWS::StepFunctions::StateMachine", "Properties": {"Definition": scope(T=task())}}
    write(profile, "op T { reliability: 0.5 };")
    stack = write(".stack.json", json.dumps({"Resources": {"Order": machine}}))
    assert check(stack).results["reliability"] == 0.5
