"""Runs each file in tests/fixtures, whose comments say what must come of it.

`// expect RESULT = FRACTION` stands anywhere. `// error[CODE] WORDS` and `// warning[CODE] WORDS` stand
on the line that gets the diagnostic, and no other diagnostic is allowed. In WORDS, ` ... ` is any text.
"""

import re
from fractions import Fraction

import pytest

from .program import ROOT, check, close_to, says

FIXTURES = ROOT / "tests/fixtures"
NAMES = sorted(str(path.relative_to(FIXTURES)) for path in FIXTURES.rglob("*.mini"))


@pytest.mark.parametrize("exact", [False, True], ids=["doubles", "exact"])
@pytest.mark.parametrize("name", NAMES)
def test_fixture(name, exact):
    text = (FIXTURES / name).read_text(encoding="utf-8")
    results = {result: Fraction(value) for result, value in re.findall(r"// expect (.+) = (.+)", text)}
    diagnostics = [
        (number, *match.groups())
        for number, line in enumerate(text.splitlines(), 1)
        if (match := re.search(r"// (error|warning)\[(.+?)\] (.+)", line))
    ]
    assert results or diagnostics, "the fixture expects nothing"

    run = check(FIXTURES / name, *(["--exact"] if exact else []))

    given = run.report["diagnostics"]
    assert [(one["line"], one["severity"], one["code"]) for one in given] == [one[:3] for one in diagnostics]
    for one, (*_, words) in zip(given, diagnostics, strict=True):
        assert says(one["message"], words)
    has_errors = any(one["severity"] == "error" for one in given)
    assert (run.status, "results" in run.report) == ((2, False) if has_errors else (0, True))
    for result, value in results.items():
        assert run.results[result] == (str(value) if exact else close_to(float(value))), result
