"""Help, and mistakes on the command line."""

import re
import shlex
from pathlib import Path

import pytest

from .machines import scope, task, text_of
from .program import commands, options_of, says, sidecar, write


def test_help_lists_the_commands():
    run = sidecar("--help")
    assert (run.status, run.err) == (0, "")
    assert set(re.findall(r"^  (\w+) ", run.out, re.MULTILINE)) >= {
        "check",
        "watch",
        "init",
        "grammar",
        "tree",
    }


def test_each_command_has_its_own_help():
    for command in commands():
        run = sidecar(command, "--help")
        assert (run.status, run.err) == (0, "")
        assert run.out.startswith(f"Usage: sidecar {command} ")
        assert max(map(len, run.out.splitlines())) <= 80
    assert sidecar("help", "sweep").out == sidecar("sweep", "-h").out
    assert "--vary" in options_of("sweep") - options_of("check")


def test_option_that_a_command_ignores_is_accepted_and_not_listed():
    assert sidecar("grammar", "mini", "--exact").status == 0
    assert "--exact" not in options_of("grammar")


def test_version():
    run = sidecar("--version")
    assert run.status == 0
    assert re.fullmatch(r"sidecar \d+\.\d+\.\d+\n", run.out)


@pytest.mark.parametrize(
    ("command", "words"),
    [
        ("", "Usage:"),
        ("chek flow.mini", "'chek' ... 'check'"),
        ("check", "needs a file"),
        ("check absent.mini", "absent.mini ... No such file"),
        ("check flow.mini --exat", "--exat ... --exact"),
        ("check flow.mini --exact=1", "takes no value"),
        ("check flow.mini --format xml", "json ... 'xml'"),
        ("--format xml tree flow.mini", "--format takes text|json, not 'xml'"),
        ("sweep flow.mini --format csv", "--format does not go with sweep"),
        ("check flow.mini --require 'cost == 1'", "expected '<', '<=', '>' or '>=' after 'cost'"),
        ("lsp --profile absent", "absent: error[unreadable]"),
        ("check flow.mini --color red", "never ... 'red'"),
        ("check flow.mini --set", "--set needs a value"),
        ("check flow.mini --set a.cost", "NAME=VALUE"),
        ("check flow.mini --set a.cost=0,5", "a point in decimals"),
        ("check flow.mini --set a.cost=-1", "negative"),
        ("check flow.mini --require cost", "error[syntax]: expected '<', '<=', '>' or '>='"),
        ("check flow.mini --require 'cots < 1'", "'cots' ... 'cost'"),
        ("check flow.mini --profile absent", "absent ... No such file"),
        ("check flow.mini --attrs absent", "absent"),
        ("check flow.mini --feed -", "--feed does not go with check; it goes with watch"),
        (
            "explain flow.mini --format sarif",
            "--format sarif does not go with explain; it goes with check or diff",
        ),
        ("check flow.mini --format c", "it goes with formula"),
        ("tree flow.mini flow.mini", "one file"),
        ("explain .", "folder ... explain takes one file"),
        ("learn . data.csv", "folder ... learn takes one file"),
        ("check flow.mini --profile .", "folder, where one file is needed"),
        ("sweep flow.mini --zzzzzz", "see sidecar sweep --help"),
        ("init -", "needs a file"),
        ("watch -", "files and folders"),
        ("watch absent.mini", "absent.mini ... No such file"),
        ("watch flow.mini --feed absent", "absent ... No such file"),
    ],
)
def test_mistake(command, words):
    write("flow.mini", "op a {}; begin a(); end")
    run = sidecar(*shlex.split(command))
    assert (run.status, run.out) == (2, "")
    assert says(run.err, words)


def test_workflow_option_on_a_plain_file_gets_a_note():
    run = sidecar("explain", write("flow.mini", "begin skip; end"), "--workflow", "Z")
    assert (run.status, says(run.err, "note: --workflow has no effect")) == (0, True)


@pytest.mark.parametrize(
    ("command", "option"),
    [("tree flow.mini", "--strict"), ("formula flow.mini", "--exact"), ("grammar json", "--stats")],
)
def test_option_without_effect_gets_a_note(command, option):
    write("flow.mini", "op a { cost: 1 }; begin a(); end")
    plain, run = sidecar(*command.split()), sidecar(*command.split(), option)
    assert (run.status, run.out) == (0, plain.out)
    assert run.err == f"sidecar: note: {option} has no effect on {command.split()[0]}\n" + plain.err


@pytest.mark.parametrize("command", ["formula", "formula --format promql", "formula --format json", "init"])
@pytest.mark.parametrize(("name", "is_slip"), [("relability", True), ("target", False)])
def test_result_misspelt_in_a_requirement_gets_a_note(command, name, is_slip):
    flow = write("flow.mini", f"op a {{ cost: 1 }}; require {name} > 0.5; begin a(); end")
    run = sidecar(*command.split(), flow)
    assert run.status == 0
    assert ("did you mean the result" in run.err) == is_slip
    assert not is_slip or says(run.err, "'relability' ... 'reliability'")
    assert ("kept as symbols" in run.err) == ("promql" in command)


@pytest.mark.parametrize("command", ["formula", "init"])
def test_name_like_a_result_gets_no_note_outside_requirements(command):
    run = sidecar(command, write("flow.mini", "op a { cost: costs }; require cost < 2; begin a(); end"))
    assert (run.status, "did you mean" in run.err) == (0, False)


@pytest.mark.parametrize("arguments", [["flow.mini"], ["flow.mini", "flow.mini"]])
def test_diff_reports_a_missing_profile_as_check_does(arguments):
    write("flow.mini", "op a {}; begin a(); end")
    run = sidecar("diff", *arguments, "--profile", "absent", "--format", "json", "-o", "junit=out.xml")
    checked = sidecar("check", "flow.mini", "--profile", "absent", "--format", "json")
    assert (run.status, run.report["diagnostics"]) == (2, checked.report["diagnostics"])
    assert "absent" in Path("out.xml").read_text()


def test_sweep_gives_the_place_of_an_error_that_no_row_causes():
    flow = write("flow.mini", "param p = 0.5;\nop a { cost: -1 };\nbegin if p then a(); endif; end")
    run = sidecar("sweep", flow, "--vary", "p=0:1:0.5")
    assert (run.status, run.err.count("flow.mini:2:14: error[out-of-range]")) == (2, 1)


def test_grammar_names_the_character_that_it_did_not_expect():
    run = sidecar("grammar", write("a.grammar", "e = n: (N);"))
    assert (run.status, says(run.err, "1:8 ... unexpected '('")) == (2, True)


COMMANDS_WITH_OWN_OUTPUT = ["formula", "formula --keep A.cost", "sweep --vary A.cost=0:1:1"]


@pytest.mark.parametrize("command", [*COMMANDS_WITH_OWN_OUTPUT, "init", "learn data.csv"])
def test_unused_setting_gets_a_warning(command):
    write("data.csv", "op,trials,failures\nA,100,4")
    name, *rest = command.split()
    run = sidecar(name, write("a.json", text_of(scope(A=task()))), *rest, "--set", "typo.cost=1")
    assert (run.status, run.err.count("warning[unused]")) == (0, 1)


@pytest.mark.parametrize(("command", "count"), list(zip(COMMANDS_WITH_OWN_OUTPUT, [3, 2, 2], strict=True)))
def test_assumed_values_get_a_note(command, count):
    path = write("a.json", text_of(scope(A=task())))
    assert f"rest on {count} assumed values" in sidecar(*command.split(), path).err
    assert sidecar(*command.split(), path, "--set", "A.cost=1,A.time=1,A.reliability=0.5").err == ""
