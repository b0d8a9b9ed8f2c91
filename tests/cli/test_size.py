"""Very deep and very long input."""

import json

import pytest

from .machines import scope, state
from .program import check, codes, sidecar, write

N = 100_000


def nested_parallels(depth):
    opening = '{"StartAt":"@","States":{"@":{"Type":"Parallel","End":true,"Branches":['
    core = json.dumps(scope(W=state("Wait", Seconds=1)))
    return "".join(opening.replace("@", f"P{i}") for i in range(depth)) + core + "]}}}" * depth


def chain(template, length):
    return "".join(template % (i, i + 1) for i in range(length))


# Each takes one second.
WORKFLOWS = {
    "ifs.mini": lambda: f"op a {{ time: 1 }}; begin {'if 1 then ' * N} a(); {'endif; ' * N} end",
    "parentheses.mini": lambda: f"op a {{ time: {'(' * N}1{')' * N} }}; begin a(); end",
    "sum.mini": lambda: f"op a {{ time: {'0 + ' * N}1 }}; begin a(); end",
    "statements.mini": lambda: f"op a {{ time: 1 / {N} }}; begin {'a(); ' * N} end",
    "params.mini": lambda: (
        chain("param p%d = p%d;", N) + f"param p{N} = 1; op a {{ time: p0 }}; begin a(); end"
    ),
    "procs.mini": lambda: chain("proc p%d do p%d(); endproc;", N) + f"op p{N} {{ time: 1 }}; begin p0(); end",
    "name.mini": lambda: f"op {'a' * 10 * N} {{ time: 1 }}; begin {'a' * 10 * N}(); end",
    "arrays.json": lambda: json.dumps(scope(W=state("Wait", Seconds=1, Output=0))).replace(
        "0", "[" * N + "]" * N
    ),
    "parallels.json": lambda: nested_parallels(N // 10),
    "states.json": lambda: json.dumps(
        scope(
            **{f"S{i}": state("Pass", f"S{i + 1}") for i in range(N)}, **{f"S{N}": state("Wait", Seconds=1)}
        )
    ),
}


@pytest.mark.parametrize("name", WORKFLOWS)
def test_huge_workflow(name):
    assert check(write(name, WORKFLOWS[name]())).results["time"] == pytest.approx(1)


@pytest.mark.parametrize(
    ("name", "piece"),
    [("a.mini", "("), ("a.mini", "if 1 then "), ("a.mini", "endif; "), ("a.json", "["), ("a.json", '{"a":')],
)
def test_huge_mistake_gets_a_short_answer(name, piece):
    run = sidecar("check", write(name, piece * N))
    assert run.status == 2
    assert "error[syntax]" in run.err
    assert len(run.err) < N


@pytest.mark.parametrize(
    "text",
    ["op a { cost: 1e999999999 }; begin a(); end", "begin for 1e9 do if 0.1 then fail; endif; endfor; end"],
)
def test_fraction_with_too_many_digits_is_refused(text):
    assert codes(check("-", "--exact", stdin=text).report) == ["too-large"]


@pytest.mark.parametrize(
    "text",
    [
        "op a { reliability: 0.5 }; begin retry 1e300 do for 2000 do a(); endfor; endretry; end",
        "op a { fail x: 1e-200 }; begin for 1e250 do retry 1 do a(); endretry; endfor; end",
        "op a { reliability: 0.5 }; op b { cost: 1e300 }; begin for 2000 do a(); endfor; b(); end",
        "op a { cost: 1e200 }; begin if 1e-200 then for 1e200 do a(); endfor; endif; end",
    ],
)
def test_what_is_out_of_the_range_of_doubles_is_never_brought_back(text):
    run = check("-", stdin=text)
    assert (run.status, [each["code"] for each in run.report["diagnostics"]]) == (2, ["beyond-doubles"])


@pytest.mark.parametrize("loop", ["for 1e12 do a(); endfor;", "retry 1e12 do a(); endretry;"])
def test_power_with_too_many_digits_is_refused_before_it_is_worked_out(loop):
    """Working each up to the limit would take minutes in all."""
    text = "op a { reliability: 0.9999, cost: 0.3, time: 0.7 }; begin\n" + f"{loop}\n" * 90 + "end"
    assert set(codes(check("-", "--exact", stdin=text).report)) == {"too-large"}
