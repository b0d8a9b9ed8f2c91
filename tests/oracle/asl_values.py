"""The numbers that a state machine needs: from its definition, else from its profile, else assumed."""

import re
from collections.abc import Iterable
from fractions import Fraction

from .asl_rules import Json, choice_targets
from .chain import ZERO, Outcome, Summary, lasting
from .expressions import Reference
from .profiles import Declaration, Values

_PRICES = {
    "transition_price": "0.000025",
    "transition_overhead": "2",
    "express_request_price": "0.000001",
    "express_second_price": "0.000001042",
    "express": "0",
}


class MachineValues:
    def __init__(self, declarations: Iterable[Declaration]) -> None:
        self._values = Values(declarations)
        # The values that were asked for so far, by name.
        self.assumed: dict[str, Fraction] = {}
        self.given: set[str] = set()

    def price(self, name: str) -> Fraction:
        price = Reference(name)
        return self._values.of(price) if self._values.gives(price) else Fraction(_PRICES[name])

    def get(self, name: str, field: str | None = None, *, default: Fraction | int | str) -> Fraction:
        reference, full_name = Reference(name, field), f"{name}.{field}" if field else name
        if self._values.gives(reference):
            self.given.add(full_name)
            return self._values.of(reference)
        return self.assumed.setdefault(full_name, Fraction(default))

    def number(self, state: str, holder: Json, field: str, default: int) -> Fraction:
        """A numeric field of a state or of one of its retriers, however the definition gives it."""
        value = holder.get(field, default)
        if not isinstance(value, str):
            return Fraction(str(value))
        placeholder = re.fullmatch(r"\$\{(.+)\}", value)
        return self.get(placeholder[1] if placeholder else f"{state}.{field}", default=default)

    def task(self, name: str) -> Summary:
        reliability = self.get(name, "reliability", default="0.999")
        outcomes: dict[Outcome, Fraction] = {None: reliability, "error": 1 - reliability}
        if self._values.gives(Reference(name, "reliability")):
            outcomes = self._values.outcomes(name)
        cost, time = self.get(name, "cost", default=0), self.get(name, "time", default="0.1")
        return Summary(outcomes, {"cost": cost, **lasting(time)})

    def wait(self, name: str, state: Json) -> Fraction:
        if isinstance(state.get("Seconds"), int):
            return Fraction(state["Seconds"])
        return self.get(f"{name}.seconds", default=60)

    def shares(self, name: str, choice: Json) -> dict[str, Fraction]:
        """The probability of each target. What they leave over is that of matching no rule."""
        edges = {target: f"{name} -> {target}" for target in choice_targets(choice)}
        given = [edge for edge in edges.values() if self._values.gives(Reference(edge))]
        unmatched = ZERO if "Default" in choice else self.get(f"{name} -> none", default=0)
        rest = 1 - unmatched - sum(self._values.of(Reference(edge)) for edge in given)
        left_out = len(edges) - len(given)
        assert left_out or rest == 0
        return {target: self.get(edge, default=rest / (left_out or 1)) for target, edge in edges.items()}
