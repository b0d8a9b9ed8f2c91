"""The program agrees with the oracle on random Mini programs."""

from functools import cache

import pytest

from .chain import EndlessError
from .harness import check, differences
from .mini_random import random_program
from .mini_solver import MiniSolver


@cache
def expectation(seed):
    """The results and the verdicts, or None for a program that may never end."""
    solver = MiniSolver(*random_program(seed))
    try:
        results = solver.results()
    except EndlessError:
        return None
    return results, solver.verdicts(results)


@pytest.mark.parametrize("exact", [False, True], ids=["double", "exact"])
@pytest.mark.parametrize("seed", range(300))
def test_random_program(seed, exact, tmp_path):
    program, sources = random_program(seed)
    text = f"// seed {seed}\n{program}"
    answer = check(tmp_path, "flow.mini", text, sources, ["--exact"] if exact else [])

    if expectation(seed) is None:
        assert answer.status == 2, "a loop can be entered and never left"
        assert answer.errors()
        assert "results" not in answer.printed
        return

    results, verdicts = expectation(seed)
    assert answer.errors() == []
    assert differences(results, answer.printed["results"], exact=exact) == []
    decided = [one for one in answer.printed.get("requirements", []) if "base." not in one["text"]]
    assert [one["verdict"] for one in decided] == verdicts
    assert answer.status == (1 if "fails" in verdicts else 0)
