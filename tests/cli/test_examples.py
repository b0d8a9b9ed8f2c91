"""The workflows in examples/."""

import pytest

from .program import ROOT, check, close_to

EXAMPLES = ROOT / "examples"
NAMES = sorted(
    str(path.relative_to(EXAMPLES)) for kind in ("*.mini", "*.asl.json") for path in EXAMPLES.rglob(kind)
)


@pytest.mark.parametrize("name", NAMES)
def test_example_passes_strictly(name):
    run = check(EXAMPLES / name, "--strict")
    assert (run.status, run.report["diagnostics"]) == (0, [])


@pytest.mark.parametrize(
    ("name", "reliability", "cost"), [("v1.mini", 0.899384, 11.9), ("v2.mini", 0.9125012049, 9.2373493976)]
)
def test_classic_schema_gives_the_figures_of_the_thesis(name, reliability, cost):
    run = check(EXAMPLES / "thesis" / name, "--attrs", "classic")
    assert run.results == close_to({"reliability": reliability, "cost": cost})
