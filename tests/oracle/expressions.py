"""Names and arithmetic expressions: their text and their exact value."""

import json
import operator
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction


def spell(name: str) -> str:
    return name if name.isidentifier() else json.dumps(name, ensure_ascii=False)


@dataclass(frozen=True)
class Number:
    text: str

    def __str__(self) -> str:
        return self.text


@dataclass(frozen=True)
class Observed:
    times: int
    trials: int

    def __str__(self) -> str:
        return f"{self.times} of {self.trials}"


@dataclass(frozen=True)
class Reference:
    """A param, or with a field such as "cost" or "fail.timeout", a value of an op."""

    name: str
    field: str | None = None

    def __str__(self) -> str:
        return spell(self.name) + (f".{self.field}" if self.field else "")


@dataclass(frozen=True)
class Binary:
    left: "Expression"
    sign: str
    right: "Expression"

    def __str__(self) -> str:
        left = f"({self.left})" if _binding(self.left) < _binding(self) else self.left
        right = f"({self.right})" if _binding(self.right) <= _binding(self) else self.right
        return f"{left} {self.sign} {right}"


Expression = Number | Observed | Reference | Binary

_ARITHMETIC: dict[str, Callable[[Fraction, Fraction], Fraction]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
}


def _binding(expression: Expression) -> int:
    """How tightly an expression holds together as an operand. `K of N` always gets parentheses."""
    match expression:
        case Observed():
            return 0
        case Binary(sign=sign):
            return 1 if sign in "+-" else 2
        case _:
            return 3


def evaluate(expression: Expression, look_up: Callable[[Reference], Fraction]) -> Fraction:
    match expression:
        case Number(text):
            return Fraction(text[:-1]) / 100 if text.endswith("%") else Fraction(text)
        case Observed(times, trials):
            return Fraction(times, trials)
        case Reference():
            return look_up(expression)
        case Binary(left, sign, right):
            return _ARITHMETIC[sign](evaluate(left, look_up), evaluate(right, look_up))
