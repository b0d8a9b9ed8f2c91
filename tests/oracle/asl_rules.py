"""The rules of the States Language that need no numbers: which error matches what, and where states lead."""

from collections.abc import Sequence
from typing import Any

# An object of a definition, as `json` reads it: a machine, a state, a retrier or a catcher.
Json = dict[str, Any]

_TIMEOUTS = ("States.Timeout", "States.HeartbeatTimeout")


def matches(pattern: str, error: str) -> bool:
    if error == "States.Runtime":
        return False
    if pattern == error:
        return True
    if error == "States.DataLimitExceeded":
        return False
    if pattern == "States.Timeout":
        return error in _TIMEOUTS
    if pattern == "States.TaskFailed":
        return error not in _TIMEOUTS
    return pattern == "States.ALL"


def first_match(rules: Sequence[Json], error: str) -> int | None:
    """The index of the retrier or catcher that applies."""
    for index, rule in enumerate(rules):
        if any(matches(pattern, error) for pattern in rule["ErrorEquals"]):
            return index
    return None


def choice_targets(choice: Json) -> list[str]:
    """The distinct states that a Choice leads to."""
    targets = [rule["Next"] for rule in choice["Choices"]]
    if "Default" in choice:
        targets.append(choice["Default"])
    return list(dict.fromkeys(targets))
