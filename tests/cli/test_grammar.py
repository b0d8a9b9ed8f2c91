"""`grammar` prints a matrix, or what is wrong with the grammar."""

import pytest

from .program import ROOT, says, sidecar, write


@pytest.mark.parametrize("name", sorted(path.name for path in ROOT.glob("grammars/*.grammar")))
def test_shipped_grammar_has_no_conflict(name):
    run = sidecar("grammar", ROOT / "grammars" / name)
    assert (run.status, run.err) == (0, "")
    assert "no conflict" in run.out


def test_matrix_in_text_and_json():
    heading, *lines = (
        line.split() for line in sidecar("grammar", "arithmetic").out.split("\n\n")[1].split("\n")
    )
    matrix = {
        row: {b: sign for b, sign in zip(heading, signs, strict=True) if sign != "."} for row, *signs in lines
    }
    assert (matrix["'+'"]["'*'"], matrix["'*'"]["'+'"], matrix["'-'"]["'-'"]) == ("<", ">", ">")
    assert matrix["'('"]["')'"] == "="
    assert "NUMBER" not in matrix["NUMBER"]
    assert sidecar("grammar", "arithmetic", "--format", "json").report["matrix"] == matrix


def test_conflict_names_its_two_rules():
    text = "sum = add: sum '+' product | product;\nproduct = multiply: product '*' sum | one: '1';"
    run = sidecar("grammar", write("my.grammar", text))
    assert run.status == 2
    assert says(run.err, "error[conflict] ... 'add' on line 1 ... 'multiply' on line 2")


@pytest.mark.parametrize(
    ("text", "code", "words"),
    [
        ("e = a: 'x'", "syntax", "end of"),
        ("e = a: 'x;", "syntax", "not closed"),
        ("e = a: 'x' trem; term = t: 'y';", "unknown-name", "'trem' ... 'term'"),
        ("e = a: f f; f = x: 'x';", "not-operator-form", "side by side"),
        ("e = 'x';", "rule-name", "needs a name"),
        ("e = a: f; f = x: 'x';", "rule-name", "takes no name"),
        ("e = a: 'x' | a: 'y';", "declared-twice", "'a'"),
        ("e = a: 'x' | b: 'x';", "ambiguous", "same as 'a'"),
        ("e = a: '(' e ')';", "endless-rule", "'e'"),
        ("e = a: { f ',' }; f = x: 'x' | none: ;", "bad-list", "cannot be empty"),
        ("token N = /a/; token N = /b/; e = n: N;", "declared-twice", "'N'"),
        ("token N = /[0-9/; e = n: N;", "bad-pattern", "']'"),
        ("token N = /(a/; e = n: N;", "bad-pattern", "')'"),
        ("token N = /a*/; e = n: N;", "empty-token", "empty text"),
    ],
)
def test_mistake(text, code, words):
    run = sidecar("grammar", write("my.grammar", f"// A mistake follows.\n{text}"))
    assert (run.status, run.out) == (2, "")
    assert says(run.err, f"my.grammar:2: ... error[{code}] ... {words}")


@pytest.mark.parametrize(("doublings", "status"), [(9, 0), (13, 2)])
def test_pattern_that_matches_in_very_many_ways(doublings, status):
    fragments = "".join(f"fragment f{i + 1} = /{{f{i}}}{{f{i}}}/;" for i in range(doublings))
    text = f"fragment f0 = /a?/; {fragments} token T = /b{{f{doublings}}}/; e = t: T;"
    run = sidecar("grammar", write("my.grammar", text))
    assert (run.status, "too many ways" in run.err) == (status, status == 2)
