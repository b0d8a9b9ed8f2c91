"""Declarations of values, and how later sources override earlier ones."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from fractions import Fraction

from .chain import ZERO, Outcome
from .expressions import Expression, Reference, evaluate, spell


@dataclass(frozen=True)
class Param:
    name: str
    value: Expression | None

    def __str__(self) -> str:
        value = "" if self.value is None else f" = {self.value}"
        return f"param {spell(self.name)}{value};"


@dataclass(frozen=True)
class Op:
    """The fields are "reliability", "fail.MODE", "cost" and "time"."""

    name: str
    fields: Mapping[str, Expression]
    trailing_comma: bool = False

    def __str__(self) -> str:
        fields = ", ".join(f"{_label(field)}: {value}" for field, value in self.fields.items())
        comma = "," if fields and self.trailing_comma else ""
        return f"op {spell(self.name)} {{ {fields}{comma} }};"


Declaration = Param | Op


def mode_of(field: str) -> str | None:
    return field.removeprefix("fail.") if field.startswith("fail.") else None


def _label(field: str) -> str:
    mode = mode_of(field)
    return field if mode is None else f"fail {spell(mode)}"


class OverfullError(Exception):
    """An op's failure modes add up to more than 1."""


class Values:
    """What declarations come to, given the weakest first. A name always means its final value."""

    def __init__(self, declarations: Iterable[Declaration]) -> None:
        self._params: dict[str, Expression] = {}
        self._fields: dict[str, list[tuple[str, Expression]]] = {}
        for declaration in declarations:
            if isinstance(declaration, Op):
                self._fields.setdefault(declaration.name, []).extend(declaration.fields.items())
            elif declaration.value is not None:
                self._params[declaration.name] = declaration.value

    def of(self, expression: Expression) -> Fraction:
        return evaluate(expression, self.look_up)

    def look_up(self, reference: Reference) -> Fraction:
        name, field = reference.name, reference.field
        if field is None:
            return self.of(self._params[name])
        if field in ("cost", "time"):
            given = dict(self._fields[name])
            return self.of(given[field]) if field in given else ZERO
        return self.outcomes(name)[mode_of(field)]

    def gives(self, reference: Reference) -> bool:
        """Whether some source declares the value. Any failure mode settles an op's reliability."""
        if reference.field is None:
            return reference.name in self._params
        fields = dict(self._fields.get(reference.name, []))
        return reference.field in fields or (reference.field == "reliability" and any(map(mode_of, fields)))

    def outcomes(self, op: str) -> dict[Outcome, Fraction]:
        modes: dict[Outcome, Fraction] = {}
        for field, value in self._fields[op]:
            if field == "reliability":
                modes = _rescaled(modes, 1 - self.of(value))
            elif mode := mode_of(field):
                modes[mode] = self.of(value)
            if sum(modes.values()) > 1:
                raise OverfullError(op)
        return {None: 1 - sum(modes.values(), ZERO), **modes}


def _rescaled(modes: dict[Outcome, Fraction], failure: Fraction) -> dict[Outcome, Fraction]:
    before = sum(modes.values())
    if before == 0:
        return {**modes, "error": failure}
    return {mode: p * failure / before for mode, p in modes.items()}
