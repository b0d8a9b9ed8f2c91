"""The program agrees with the oracle on random Step Functions definitions."""

import json
from functools import cache

import pytest

from .asl_random import random_machine
from .asl_solver import MachineSolver
from .chain import EndlessError
from .harness import check, differences


@cache
def expectation(seed):
    """The results and the values behind them, or None for a machine that may never end."""
    solver = MachineSolver(*random_machine(seed))
    try:
        return solver.results(), solver.values
    except EndlessError:
        return None


@pytest.mark.parametrize("exact", [False, True], ids=["double", "exact"])
@pytest.mark.parametrize("seed", range(300))
def test_random_machine(seed, exact, tmp_path):
    machine, sources = random_machine(seed)
    text = json.dumps({"Comment": f"seed {seed}", **machine}, indent=2, ensure_ascii=seed % 2 == 0)
    answer = check(tmp_path, "flow.asl.json", text, sources, ["--exact"] if exact else [])

    if expectation(seed) is None:
        assert answer.status == 2, "states can be entered and never left"
        assert answer.errors()
        assert "results" not in answer.printed
        return

    results, values = expectation(seed)
    assert answer.errors() == []
    assert differences(results, answer.printed["results"], exact=exact) == []
    assert answer.status == 0

    if not exact:
        # The oracle never visits a state that cannot be reached, so the program may list more.
        listed = answer.printed.get("assumed", {})
        needed = {name: value for name, value in listed.items() if name in values.assumed}
        assert differences(values.assumed, needed, exact=False) == []
        assert values.given.isdisjoint(listed)
