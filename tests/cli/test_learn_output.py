"""`learn -o` changes the numbers that it has learned, and nothing else."""

import os
import subprocess
from pathlib import Path

import pytest

from .learning import learn, message
from .machines import choice, scope, task, text_of
from .program import PATIENCE, PROGRAM, check, close_to, says, sidecar, write

PROFILE = Path("flow.profile")
PLAIN = "op,trials,failures,time,cost\npay,100,4,2,9"
MODES = "op,trials,fail late\npay,100,4"


def amend(profile, table):
    write("flow.mini", "begin pay(); end")
    write(PROFILE.name, profile)
    return sidecar("learn", "flow.mini", write("data.csv", table), "-o", PROFILE)


@pytest.mark.parametrize(
    ("before", "table", "after"),
    [
        (
            "// Mine.\nop pay { cost: 1 / 3, reliability: 0.5, time: (1 + 1) }; // all\nrequire cost < 0.1;",
            PLAIN,
            "// Mine.\nop pay { cost: 1 / 3, reliability: 96 of 100, time: 2 }; // all\nrequire cost < 0.1;",
        ),
        ("op pay {};", PLAIN, "op pay { reliability: 96 of 100, cost: 9, time: 2 };"),
        (
            "op pay { // a\r\n\tcost: 1 // b\r\n};\r\n",
            PLAIN,
            "op pay { // a\r\n\treliability: 96 of 100,\r\n\ttime: 2,\r\n\tcost: 1 // b\r\n};\r\n",
        ),
        (
            "op pay { reliability: 0.9 // why\n * 0.9, cost: 1 };",
            MODES,
            "op pay { fail late: 4 of 100, fail error: 0 of 100 // why\n , cost: 1 };",
        ),
        (
            'param "pay.reliability" = 0.9; // old',
            MODES,
            'param "pay.fail.error" = 0 of 100; // old\n\n// Observed by sidecar learn.\n'
            "op pay { fail late: 4 of 100 };\n",
        ),
        (
            "op pay {fail gone: 1%, fail late: 1%};",
            MODES,
            "op pay { fail error: 0 of 100, fail gone: 0 of 100, fail late: 4 of 100};",
        ),
        (
            "op pay { fail gone: 1%, fail late: 3%, cost: 1, time: 1 };",
            PLAIN,
            "op pay { fail gone: 1/4 * 4 of 100, fail late: 3/4 * 4 of 100, cost: 1, time: 2 };",
        ),
    ],
    ids=range(7),
)
def test_keeps_all_else(before, table, after):
    for text in (before, after):
        assert amend(text, table).status == 0
        assert PROFILE.read_bytes().decode() == after
    assert check("flow.mini").results["failure"] == close_to(0.04)


def test_gives_an_open_param_its_value():
    write(PROFILE.name, "param p; // later")
    flow = write("flow.mini", "begin if p then fail; endif; end")
    sidecar("learn", flow, write("data.csv", "param,outcome\np,true\np,false"), "-o", PROFILE)
    assert PROFILE.read_text() == "param p = 1 of 2; // later"


def test_modes_of_a_weaker_source_do_not_linger():
    flow = write("flow.mini", "op pay { fail gone: 0.5 }; begin pay(); end")
    assert learn(flow, write("data.csv", MODES)).results["failure"] == close_to(0.04)


def test_warns_of_a_stronger_profile():
    amend("op pay { reliability: 1 };", "")
    report = learn("flow.mini", write("data.csv", MODES), "-o", "sidecar.profile").report
    assert says(message(report, "overridden"), "flow.profile overrides ... 'pay'")


def test_profile_that_would_have_an_error_is_not_written():
    before = 'param "C -> B" = 0.5; param "C -> D" = 0.25;'
    write(PROFILE.name, before)
    flow = write(
        "flow.asl.json", text_of(scope(C=choice("A", "B", Default="D"), A=task(), B=task(), D=task()))
    )
    run = sidecar("learn", flow, write("data.csv", "name,k,n\nC -> A,9,10"), "-o", PROFILE)
    assert (run.status, says(run.err, "add up to 1.65"), PROFILE.read_text()) == (2, True, before)


@pytest.mark.parametrize("path", ["flow.mini", "./data.csv", "other.mini", "notes.txt"])
def test_what_is_no_profile_is_not_written_over(path):
    amend("", PLAIN)
    write("other.mini", "begin skip; end")
    write("notes.txt", "Do not lose this.")
    before = Path(path).read_bytes()
    assert (sidecar("learn", "flow.mini", "data.csv", "-o", path).status, Path(path).read_bytes()) == (
        2,
        before,
    )


def test_says_that_the_output_is_no_profile():
    amend("", PLAIN)
    run = sidecar("learn", "flow.mini", "data.csv", "-o", write("notes.txt", "remember the milk"))
    assert says(run.err, "notes.txt is not a profile")


def test_failed_write_leaves_the_profile_whole():
    before = "// mine\n" * 500
    amend(before, "")
    command = ["sh", "-c", 'ulimit -f 1; exec "$0" learn flow.mini - -o flow.profile', PROGRAM]
    done = subprocess.run(command, input=PLAIN, text=True, capture_output=True, timeout=PATIENCE, check=False)
    assert (done.returncode, says(done.stderr, "cannot write"), PROFILE.read_text()) == (2, True, before)
    assert sorted(path.name for path in Path().iterdir()) == ["data.csv", "flow.mini", "flow.profile"]


def test_profile_that_is_saved_meanwhile_is_left_alone():
    amend("", "")
    os.mkfifo("pipe")
    with subprocess.Popen([PROGRAM, "learn", "flow.mini", "pipe", "-o", PROFILE]) as process:
        with Path("pipe").open("w") as pipe:
            PROFILE.write_text("// just now")
            pipe.write(PLAIN)
        assert (process.wait(PATIENCE), PROFILE.read_text()) == (2, "// just now")
