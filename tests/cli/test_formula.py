"""`formula`, as text and expanded."""

import re
from fractions import Fraction

import pytest

from .machines import choice, each, rule, scope, state, task, text_of
from .program import check, says, sidecar, write

POLLING = """
param again = 0.25;
op poll { reliability: 0.9, cost: 2 };
begin poll(); while again do poll(); endwhile; end
"""
SIDE_BY_SIDE = "op a { time: 1 }; op b { time: 2 }; begin par a(); and b(); endpar; end"


def formula(text, *options):
    return sidecar("formula", "-", *options, stdin=text)


def value_of(expression, values):
    """Works out what sidecar has printed, in fractions."""

    def exact(match):
        token = match[0]
        return f"F('{token}')" if token[0].isdigit() else f"values[{token.strip(chr(34))!r}]"

    code = re.sub(r'"[^"]*"|[A-Za-z_][\w.]*|[\d.]+(e-?\d+)?', exact, expression).replace("^", "**")
    return eval(code, {"F": Fraction, "values": values})


def results_of(report, values):
    values = {name: Fraction(value) for name, value in values.items()}
    for name, term in report["terms"].items():
        values[name] = value_of(term, values)
    return {name: str(value_of(text, values)) for name, text in report["formulas"].items()}


def test_formulas_give_the_exact_results_at_another_point():
    point = {"again": "3/7", "poll.reliability": "2/3", "poll.cost": "5"}
    settings = ",".join(f"{name}={value}" for name, value in point.items())
    expected = check("-", "--exact", "--set", settings, stdin=POLLING).results
    assert results_of(formula(POLLING, "--format", "json").report, point) == expected
    expanded = formula(POLLING, "--format", "json", "--expand").report
    assert results_of({"terms": {}, **expanded}, point) == expected


def test_expansion_is_reduced_and_says_where_it_is_not_valid():
    run = formula(POLLING, "--expand", "--of", "reliability", "--set", "poll.reliability=r")
    assert run.out == "(r - r*again) / (1 - r*again)\n"
    assert "not valid where 1 - r*again = 0" in run.err


def test_common_factor_cancels():
    text = "param p = 0.5; op a { cost: 1 - p * p }; begin repeat a(); until 1 - p; end"
    assert formula(text, "--expand", "--of", "cost").out == "1 + p\n"


def test_text_says_where_it_is_not_valid():
    assert says(formula(POLLING).out.replace("\n", " "), "not valid where ... = 0")


def test_values_that_are_not_kept_are_folded_exactly():
    run = formula(POLLING, "--keep", "poll.cost", "--of", "cost", "--expand")
    assert run.out == "40/31*poll.cost\n"


def test_kept_reliability_scales_the_modes():
    text = "op a { fail x: 0.01, fail y: 0.03 }; begin a(); end"
    run = formula(text, "--keep", "a.reliability", "--of", "failure.y", "--expand")
    assert run.out == "0.75 - 0.75*a.reliability\n"


def test_count_is_replaced_wherever_it_is_used():
    text = "param n = 3; op a { cost: n * price }; begin for n do a(); endfor; end"
    run = formula(text, "--expand", "--of", "cost", "--keep", "n,price")
    assert (run.out, says(run.err, "'n' is a count")) == ("9*price\n", True)


def test_names_with_no_value_are_symbols_and_are_mentioned():
    run = formula("begin if p then a(); endif; end", "--of", "cost")
    assert (run.status, run.out) == (0, "cost = p * a.cost\n")
    assert says(run.err, "no value ... p, a.cost")


def test_long_formula_has_named_terms_that_avoid_the_values_names():
    text = "param t1 = 0.5; op a { reliability: t1 }; begin for 1000 do a(); endfor; end"
    report = formula(text, "--of", "reliability", "--format", "json").report
    assert 0 < len(report["terms"]) < 40
    assert results_of(report, {"t1": 2}) == {"reliability": str(2**1000)}


def test_state_machine():
    machine = scope(
        C=choice("A", "M", Default="M"),
        A=task("C", Retry=[rule("States.ALL", MaxAttempts=2)]),
        M=each(scope(B=task()), ToleratedFailureCount=1),
    )
    path = write("flow.asl.json", text_of(machine))
    point = {"C -> A": "1/3", "A.reliability": "1/2", "B.reliability": "4/5"}
    write("flow.profile", 'param "C -> A" = 0.5; param "C -> M" = 0.5;')
    report = sidecar("formula", path, "--keep", ",".join(point), "--expand", "--format", "json").report
    settings = ",".join(f"{name}={value}" for name, value in {**point, "C -> M": "2/3"}.items())
    assert results_of({"terms": {}, **report}, point) == check(path, "--exact", "--set", settings).results


def test_own_language():
    options = ["--grammar", "arithmetic", "--attrs", "arithmetic", "--expand", "--of", "value"]
    assert formula("(x + 1) * (x - 1) / 2", *options).out == "-0.5 + 0.5*x^2\n"


def test_branch_in_a_schema_is_stated():
    grammar = write("a.grammar", "token N = /[a-z]+/; e = name: N;")
    schema = "attributes e { number v; } name(n) { if lookup(n) > 2 { v = 1; } else { v = lookup(n); } }"
    options = ["--grammar", grammar, "--attrs", write("a.attr", schema + "results(e) { v = e.v; }")]
    report = formula("x", *options, "--set", "x=1", "--format", "json").report
    assert (report["formulas"], report["not_valid_where"]) == ({"v": "x"}, ["x > 2"])
    assert "not valid everywhere" in formula("x", *options, "--set", "x=1", "--format", "c").err


def test_expansion_that_would_explode_stops_and_suggests_keep():
    text = "begin " + "".join(f"if p{i} then a{i}(); endif;" for i in range(60)) + " end"
    run = formula(text, "--expand", "--of", "reliability")
    assert (run.status, run.out, "--keep" in run.err) == (2, "", True)


def test_latex_escapes_names():
    run = formula('op "a_b} $x$ %\\\\" { cost: 1 }; begin "a_b} $x$ %\\\\"(); end', "--format", "latex")
    assert r"\text{a\_b\} \$x\$ \%\textbackslash{}.cost}" in run.out


@pytest.mark.parametrize(
    ("text", "options", "words"),
    [
        (POLLING, ["--keep", "agian"], "'agian' ... 'again'"),
        (POLLING, ["--of", "cots"], "'cots' ... 'cost'"),
        (POLLING, ["--expand", "--format", "c"], "--expand"),
        (POLLING, ["--format", "c", "--name", "a b"], "identifier"),
        (POLLING, ["--set", "again=2"], "between 0 and 1"),
        (SIDE_BY_SIDE, ["--expand", "--of", "time"], "no quotient of polynomials"),
        ("begin for n do skip; endfor; end", [], "count has no value"),
        ("begin skip end", [], "expected ';'"),
    ],
)
def test_mistake(text, options, words):
    run = formula(text, *options)
    assert (run.status, run.out) == (2, "")
    assert says(run.err, words)


def test_fail_state_has_a_constant_formula():
    assert (
        sidecar("formula", "-", "--of", "failure", stdin=text_of(scope(A=state("Fail")))).out
        == "failure = 1\n"
    )


def test_expanded_json_says_where_it_is_not_valid():
    report = formula(POLLING, "--of", "reliability", "--expand", "--format", "json").report
    (place,) = report["not_valid_where"]
    divisor = place.removesuffix(" = 0")
    assert value_of(report["terms"].get(divisor, divisor), {"again": 1, "poll.reliability": 1}) == 0
