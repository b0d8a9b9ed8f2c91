"""What `check` prints for a person."""

import os
import pty
import re
import subprocess

import pytest

from .machines import scope, task, text_of
from .program import PATIENCE, PROGRAM, environment, rows, says, sidecar, write

FLOW = "op a { fail rare: 0.0001, fail common: 0.0002, cost: 2.5, time: 0.25 }; begin a(); end"
COLOUR = re.compile("\x1b\\[[0-9;]*m")


def test_results_and_verdicts():
    run = sidecar("check", write("flow.mini", FLOW), "--require", "cost < 3", "--require", "time < 0.2")
    assert run.out.splitlines() == [
        "flow.mini",
        "  reliability  99.97%  1 failure in 3,300 runs",
        "  failure      0.03%   1 in 3,300",
        "    common     0.02%   1 in 5,000",
        "    rare       0.01%   1 in 10,000",
        "  cost         2.5",
        "  time         0.25 s",
        "",
        "  holds  cost < 3    (2.5 against 3)",
        "  fails  time < 0.2  (0.25 against 0.2)",
    ]
    assert run.err == ""


@pytest.mark.parametrize(
    ("reliability", "cells"),
    [
        ("1", ["100%"]),
        ("0.999999999", ["99.9999999%", "1 failure in 1,000,000,000 runs"]),
        ("0.9", ["90%", "1 failure in 10 runs"]),
        ("0.01", ["1%", "1 success in 100 runs"]),
        ("0", ["0%"]),
    ],
)
def test_reliability_is_a_percentage_and_odds(reliability, cells):
    run = sidecar("check", "-", stdin=f"op a {{ reliability: {reliability} }}; begin a(); end")
    assert ["reliability", *cells] in rows(run.out)


def test_time_has_two_bounds_with_par():
    run = sidecar("check", "-", stdin="op a { time: 2 }; begin par a(); and a(); endpar; end")
    assert rows(run.out)[-2:] == [["time, at least", "2 s"], ["time, at most", "4 s"]]


def test_exact_adds_fractions():
    assert rows(sidecar("check", "-", "--exact", stdin=FLOW).out)[1][-1] == "9997/10000"


def test_stats_tell_the_work():
    assert re.search(r"\d+ tokens lexed, \d+ nodes built", sidecar("check", "-", "--stats", stdin=FLOW).out)


def test_assumed_values_are_counted_and_point_to_init():
    run = sidecar("check", write("flow.asl.json", text_of(scope(T=task()))))
    assert says(run.out, "3 assumed values ... sidecar init ... flow.profile")


def test_folder_has_one_row_for_each_workflow():
    write("a.mini", f"require cost < 3; {FLOW}")
    write("b.mini", "begin nothing(); end")
    write("sub/c.json", text_of(scope(T=task())))
    assert rows(sidecar("check", ".").out) == [
        ["workflow", "reliability", "failure", "cost", "time", "assumed", "requirements"],
        ["a.mini", "99.97%", "1 in 3,300", "2.5", "0.25 s", "0", "1 holds"],
        ["b.mini", "has errors"],
        ["sub/c.json", "99.9%", "1 in 1,000", "$0.000075", "0.1 s", "3", "-"],
    ]


def test_diagnostic_shows_the_line_and_a_caret():
    run = sidecar("check", write("flow.mini", "op charge {};\nbegin\n  charge(); chrage();\nend\n"))
    assert run.err.splitlines() == [
        "flow.mini:3:13: error[unknown-name]: no op or proc is called 'chrage'; did you mean 'charge'?",
        "       3 |   charge(); chrage();",
        "         |             ^~~~~~~~",
    ]
    assert run.out == ""


def test_columns_count_characters_and_carets_count_width():
    heading, line, caret = sidecar("check", "-", stdin="op 支払 {}; begin 支払(); x(); end").err.splitlines()
    assert heading.startswith("<stdin>:1:23: ")
    assert caret.index("^") == line.index("x") + 4


def test_warning_goes_to_standard_error_beside_the_results():
    run = sidecar("check", "-", stdin=f"param idle = 1; {FLOW}")
    assert "warning[unused]" in run.err
    assert "99.97%" in run.out


def test_colour_adds_nothing_but_colour():
    arguments = ["check", write("flow.mini", f"param idle = 1; require cost < 1; {FLOW}")]
    plain, coloured = sidecar(*arguments), sidecar(*arguments, "--color", "always")
    assert COLOUR.search(coloured.out)
    assert COLOUR.search(coloured.err)
    assert (COLOUR.sub("", coloured.out), COLOUR.sub("", coloured.err)) == (plain.out, plain.err)


@pytest.mark.parametrize(
    ("options", "settings", "has_colour"),
    [
        ([], {}, True),
        ([], {"NO_COLOR": "1"}, False),
        ([], {"TERM": "dumb"}, False),
        (["--color", "never"], {}, False),
        (["--color", "always"], {"NO_COLOR": "1"}, True),
        (["--format", "json"], {}, False),
    ],
)
def test_colour_on_a_terminal(options, settings, has_colour):
    screen, terminal = pty.openpty()
    with open(screen, "rb", buffering=0) as shown, open(terminal, "wb") as out:
        command = [PROGRAM, "check", write("flow.mini", FLOW), *options]
        subprocess.run(command, stdout=out, env=environment(**settings), timeout=PATIENCE, check=True)
        assert (b"\x1b[" in os.read(shown.fileno(), 4096)) == has_colour
