"""Between two random workflows, `diff` has the oracle's results on both sides, and causes that add up."""

import json
import subprocess

import pytest

from . import test_asl, test_mini
from .asl_random import random_machine
from .harness import PROGRAM, differences
from .mini_random import random_program


def write_side(folder, name, text, sources):
    folder.mkdir()
    for file, content in {name: text, **sources.files(stem="flow")}.items():
        (folder / file).write_text(content, encoding="utf-8")
    return folder / name


def mini_side(seed):
    program, sources = random_program(seed)
    expected = test_mini.expectation(seed)
    return "flow.mini", str(program), sources, expected and expected[0]


def machine_side(seed):
    machine, sources = random_machine(seed)
    expected = test_asl.expectation(seed)
    return "flow.asl.json", json.dumps(machine, indent=2), sources, expected and expected[0]


def sound_side(make, seed):
    """The first from that seed on that has results and needs no options, which would apply to both sides."""
    while not (side := make(seed))[3] or side[2].options():
        seed += 1
    return side


@pytest.mark.parametrize("make", [mini_side, machine_side])
@pytest.mark.parametrize("seed", range(0, 290, 5))
def test_random_versions(make, seed, tmp_path):
    old, new = sound_side(make, seed), sound_side(make, seed * 7 % 290 + 3)
    paths = write_side(tmp_path / "old", *old[:3]), write_side(tmp_path / "new", *new[:3])
    done = subprocess.run(
        [PROGRAM, "diff", "--format", "json", *paths], capture_output=True, timeout=60, check=False
    )
    assert done.returncode in (0, 1), done.stderr
    report = json.loads(done.stdout)
    assert differences(old[3], report["base"], exact=False) == []
    assert differences(new[3], report["results"], exact=False) == []
    for name in old[3] | new[3]:
        deltas = [cause["delta"][name] for cause in report["causes"]]
        whole = float(new[3].get(name, 0) - old[3].get(name, 0))
        assert sum(deltas) == pytest.approx(whole, abs=1e-9 * max([1, *map(abs, deltas)]))
    assert all("line" in cause for cause in report["causes"][:-1])
    assert not {"the rest of the change", "the workflow was rewritten"} & {
        each["what"] for each in report["causes"]
    }
