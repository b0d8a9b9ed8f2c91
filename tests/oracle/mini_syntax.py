"""Mini programs as data, and their text.

Statements compare by identity, since the solver uses them as places in the program.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from textwrap import indent

from .expressions import Expression, spell
from .profiles import Declaration

Block = tuple["Statement", ...]
# The modes that a handler or a retry applies to. None at all means any.
Modes = tuple[str, ...]


def _body(block: Block) -> str:
    return "\n" + indent("".join(f"{statement}\n" for statement in block), "  ")


def _alternatives(modes: Modes) -> str:
    return " | ".join(map(spell, modes))


def _on(modes: Modes) -> str:
    return f" on {_alternatives(modes)}" if modes else ""


def _else(block: Block) -> str:
    return f"else{_body(block)}" if block else ""


@dataclass(frozen=True)
class Condition:
    probability: Expression
    parenthesised: bool = True

    def __str__(self) -> str:
        return f"({self.probability})" if self.parenthesised else str(self.probability)


@dataclass(eq=False)
class Call:
    name: str

    def __str__(self) -> str:
        return f"{spell(self.name)}();"


@dataclass(eq=False)
class Skip:
    def __str__(self) -> str:
        return "skip;"


@dataclass(eq=False)
class Fail:
    mode: str | None = None

    def __str__(self) -> str:
        return f"fail {spell(self.mode)};" if self.mode else "fail;"


@dataclass(eq=False)
class If:
    condition: Condition
    then: Block
    otherwise: Block = ()

    def __str__(self) -> str:
        return f"if {self.condition} then{_body(self.then)}{_else(self.otherwise)}endif;"


@dataclass(eq=False)
class Choose:
    cases: Sequence[tuple[Expression, Block]]
    otherwise: Block = ()

    def __str__(self) -> str:
        cases = "".join(f"case {p}:{_body(block)}" for p, block in self.cases)
        return f"choose\n{cases}{_else(self.otherwise)}endchoose;"


@dataclass(eq=False)
class While:
    condition: Condition
    body: Block

    def __str__(self) -> str:
        return f"while {self.condition} do{_body(self.body)}endwhile;"


@dataclass(eq=False)
class Repeat:
    body: Block
    until: Condition

    def __str__(self) -> str:
        return f"repeat{_body(self.body)}until {self.until};"


@dataclass(eq=False)
class For:
    count: Expression
    body: Block

    def __str__(self) -> str:
        return f"for {self.count} do{_body(self.body)}endfor;"


@dataclass(eq=False)
class Try:
    body: Block
    handlers: Sequence[tuple[Modes, Block]]

    def __str__(self) -> str:
        handlers = "".join(
            (f"catch {_alternatives(modes)}:" if modes else "catch") + _body(block)
            for modes, block in self.handlers
        )
        return f"try{_body(self.body)}{handlers}endtry;"


@dataclass(eq=False)
class Retry:
    count: Expression
    modes: Modes
    body: Block

    def __str__(self) -> str:
        return f"retry {self.count}{_on(self.modes)} do{_body(self.body)}endretry;"


@dataclass(eq=False)
class RetryWhile:
    condition: Condition
    modes: Modes
    body: Block

    def __str__(self) -> str:
        return f"retry while {self.condition}{_on(self.modes)} do{_body(self.body)}endretry;"


@dataclass(eq=False)
class Par:
    branches: Sequence[Block]
    any_will_do: bool = False

    def __str__(self) -> str:
        return f"{'par any' if self.any_will_do else 'par'}{'and'.join(map(_body, self.branches))}endpar;"


Statement = Call | Skip | Fail | If | Choose | While | Repeat | For | Try | Retry | RetryWhile | Par


@dataclass(frozen=True)
class Proc:
    name: str
    body: Block

    def __str__(self) -> str:
        return f"proc {spell(self.name)} do{_body(self.body)}endproc;"


@dataclass(frozen=True)
class Require:
    left: Expression
    comparison: str
    right: Expression

    def __str__(self) -> str:
        return f"require {self.left} {self.comparison} {self.right};"


@dataclass(frozen=True)
class Program:
    declarations: Sequence[Declaration | Proc | Require]
    body: Block

    def __str__(self) -> str:
        return "".join(f"{line}\n" for line in self.declarations) + f"begin{_body(self.body)}end\n"
