"""Runs the program on a generated workflow, and compares what it prints with the oracle's answer."""

import json
import math
import os
import shlex
import subprocess
import sys
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path
from typing import Any

from .sources import Sources

PROGRAM = Path(os.environ.get("SIDECAR") or Path(__file__).resolve().parents[2] / "build/sidecar")
TOLERANCE = 1e-9

# An exact result may have more digits than Python converts by default.
sys.set_int_max_str_digits(0)


@dataclass(frozen=True)
class Answer:
    status: int
    printed: dict[str, Any]

    def errors(self) -> list[str]:
        return [one["message"] for one in self.printed.get("diagnostics", []) if one["severity"] == "error"]


def check(folder: Path, name: str, text: str, sources: Sources, options: Sequence[str] = ()) -> Answer:
    """Runs `sidecar check`. It prints the files and the command, which pytest shows if the test fails."""
    for file, content in {name: text, **sources.files(stem=name.partition(".")[0])}.items():
        (folder / file).write_text(content, encoding="utf-8")
        print(f"--- {file}\n{content}")
    command = [str(PROGRAM.resolve()), "check", name, "--format", "json", *sources.options(), *options]
    print(f"--- cd {folder} && {shlex.join(command)}")
    done = subprocess.run(command, cwd=folder, capture_output=True, encoding="utf-8", timeout=20, check=False)
    print(done.stdout[:2000], done.stderr, sep="")
    return Answer(done.returncode, json.loads(done.stdout or "{}"))


def differences(expected: Mapping[str, Fraction], printed: Mapping[str, Any], *, exact: bool) -> list[str]:
    """One line for each number that is missing, wrong or not expected at all."""
    found = [f"{name} is {printed[name]}, and should be absent" for name in printed if name not in expected]
    for name, value in expected.items():
        if not _agrees(value, printed.get(name), exact=exact):
            found.append(f"{name} is {printed.get(name)!r}, not {value if exact else float(value)}")
    return found


def _agrees(value: Fraction, printed: object, *, exact: bool) -> bool:
    if exact:
        return printed == str(value)
    return isinstance(printed, int | float) and math.isclose(printed, value, rel_tol=TOLERANCE)
