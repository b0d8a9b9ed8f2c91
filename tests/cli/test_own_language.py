"""A user's own language, given by --grammar and --attrs."""

import pytest

from .program import ROOT, check, codes, says, sidecar, write

ARITHMETIC = ["--grammar", ROOT / "grammars/arithmetic.grammar", "--attrs", ROOT / "attrs/arithmetic.attr"]

# Nested boxes of things with weights, such as `3 kg, 2 x [1 kg, 4 kg]`.
GRAMMAR = r"""
token NUMBER = /[0-9]+/;
skip /[ \n]+/;
load = items: item { ',' item };
item = thing: NUMBER 'kg' | boxes: NUMBER 'x' '[' load ']';
"""
SCHEMA = """\
attributes load, item { number weight; number heaviest; }
items(a, b) { weight = a.weight + b.weight; heaviest = max(a.heaviest, b.heaviest); }
thing(kg) { weight = decimal(kg); heaviest = weight; if weight > 99 { error "heavy": "{} kg", weight; } }
boxes(n, inside) { weight = decimal(n) * inside.weight; heaviest = inside.heaviest; }
results(all) { weight = all.weight; heaviest = all.heaviest; }
"""


def weigh(text, *options, schema=SCHEMA):
    language = ["--grammar", write("load.grammar", GRAMMAR), "--attrs", write("load.attr", schema)]
    return check(write("my.load", text), *language, *options)


@pytest.mark.parametrize(("text", "value"), [("5*4+2+6*7*8", 358), ("9-4-3", 2), ("2*(3+4)/8", 1.75)])
def test_arithmetic(text, value):
    assert check("-", *ARITHMETIC, stdin=text).results == {"value": value}


def test_arithmetic_with_a_setting_in_fractions():
    assert check("-", *ARITHMETIC, "--set", "x=2", "--exact", stdin="x/6").results == {"value": "1/3"}


def test_grammar_alone_checks_the_syntax():
    statuses = [sidecar("check", "-", "--grammar", "arithmetic", stdin=text).status for text in ("1+2", "1+")]
    assert statuses == [0, 2]


@pytest.mark.parametrize(
    ("text", "weight", "heaviest"),
    [("7 kg", 7, 7), ("3 kg, 2 x [1 kg, 4 kg], 1 kg", 14, 4), (", ".join(["2 kg"] * 1000), 2000, 2)],
    ids=["one", "nested", "long"],
)
def test_language_with_a_list(text, weight, heaviest):
    assert weigh(text).results == {"weight": weight, "heaviest": heaviest}


def test_requirement_on_a_result_of_the_schema():
    assert [weigh("7 kg", "--require", f"weight <= {limit}").status for limit in (7, 6)] == [0, 1]


def test_syntax_error_and_the_schemas_own_error():
    assert codes(weigh("1 kg 2 kg").report) == ["syntax"]
    (only,) = weigh("1 kg,\n100 kg").report["diagnostics"]
    assert (only["code"], only["message"], only["line"]) == ("heavy", "100 kg", 2)


@pytest.mark.parametrize(
    ("right", "wrong", "line", "code", "words"),
    [
        ("load, item", "load, itme", 1, "unknown-name", "'itme' ... 'item'"),
        ("number heaviest;", "number heaviest; float odd;", 1, "type", "number, exact, map or name"),
        ("number weight;", "number weight; map weight;", 1, "declared-twice", "twice"),
        ("a.weight +", "a.wieght +", 2, "unknown-name", "'wieght' ... 'weight'"),
        ("a.weight +", "a +", 2, "type", "a phrase"),
        ("b.weight;", "b.weight", 2, "syntax", "expect"),
        ("decimal(kg)", "decimel(kg)", 3, "unknown-name", "'decimel' ... 'decimal'"),
        ("decimal(kg)", "kg", 3, "type", "a token ... a number"),
        pytest.param("decimal(kg)", "(" * 20_000, 3, "syntax", "nested too deeply", id="deep"),
        ("boxes(", "boxs(", 4, "unknown-name", "'boxs' ... 'boxes'"),
        ("(n, inside)", "(n)", 4, "type", "2 operands"),
    ],
)
def test_mistake_in_the_schema(right, wrong, line, code, words):
    run = weigh("1 kg", schema=SCHEMA.replace(right, wrong))
    first = run.report["diagnostics"][0]
    assert (run.status, first["file"], first["line"], first["code"]) == (2, "load.attr", line, code)
    assert says(first["message"], words)


@pytest.mark.parametrize(("start", "code"), [("boxes", "no-equations"), ("results", "no-results")])
def test_part_missing_from_the_schema(start, code):
    schema = "\n".join(line for line in SCHEMA.splitlines() if not line.startswith(start))
    assert codes(weigh("2 x [1 kg]", schema=schema).report) == [code]
