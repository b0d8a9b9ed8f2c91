"""Random Mini programs, with the profiles and settings that go with them."""

from collections.abc import Callable

from . import mini_syntax as mini
from .dice import Dice
from .expressions import Binary, Expression, Number, Reference
from .profiles import Declaration, Op, Param, mode_of
from .random_sources import random_sources
from .sources import Sources

_MODES = ["error", "timeout", "declined", "rate limit"]
_OPS = ["fetch", "store", "charge_2", "prüfen", "送る", "notify customer", 'say "hi" // twice']
_PARAMS = ["p", "in_stock", "доля", "cache hit"]
_PROCS = ["pay", "clean up"]
_COUNT = "copies"


def random_program(seed: int) -> tuple[mini.Program, Sources]:
    return _Generator(Dice(seed)).program()


class _Generator:
    """Each value and proc refers only to those drawn before it, so none is defined through itself."""

    def __init__(self, dice: Dice) -> None:
        self._dice = dice
        self._probabilities: list[Reference] = []
        self._amounts: list[Reference] = []
        self._callees: list[str] = []

    def program(self) -> tuple[mini.Program, Sources]:
        dice = self._dice
        values: list[Declaration] = [Param(_COUNT, self._whole_number())]
        values += [self._param(name) for name in dice.some(_PARAMS, 1, 3)]
        values += [self._op(name) for name in dice.some(_OPS, 2, 4)]
        procs = [self._proc(name) for name in dice.some(_PROCS, 0, 2)]
        own, beside = self._split(values)

        declarations: list[Declaration | mini.Proc | mini.Require]
        declarations = [*own, *procs, *dice.several(self._requirement, 0, 2)]
        dice.shuffle(declarations)
        body = (self._call(), *self._block(depth=3))
        return mini.Program(declarations, body), random_sources(dice, own, beside, values, self._redraw)

    # Declarations

    def _param(self, name: str) -> Param:
        param = Param(name, self._probability())
        self._probabilities.append(Reference(name))
        return param

    def _op(self, name: str) -> Op:
        fields = self._dice.op_fields(_MODES)
        for field in fields:
            if self._dice.chance(0.2):
                fields[field] = Binary(fields[field], "*", self._probability())
            elif field in ("cost", "time"):
                fields[field] = self._amount()
        if name.isidentifier():
            self._offer(name, list(fields))
        self._callees.append(name)
        return Op(name, fields, trailing_comma=self._dice.chance(0.2))

    def _offer(self, op: str, fields: list[str]) -> None:
        """Lets later expressions refer to an op's values."""
        for field in fields:
            if field in ("cost", "time"):
                self._amounts.append(Reference(op, field))
            elif (mode_of(field) or "").isidentifier() and self._dice.chance(0.5):
                self._probabilities.append(Reference(op, field))
            else:
                self._probabilities.append(Reference(op, "reliability"))

    def _proc(self, name: str) -> mini.Proc:
        proc = mini.Proc(name, self._block(depth=1))
        self._callees.append(name)
        return proc

    def _requirement(self) -> mini.Require:
        reliability, failure = Reference("reliability"), Reference("failure")
        sides: list[tuple[Expression, Expression]] = [
            (reliability, self._probability()),
            (self._amount(), Reference("cost")),
            (reliability, Reference("base", "reliability")),
            # These two are ties, always or often, which rounding must not decide.
            (Binary(reliability, "+", failure), Number("1")),
            (Reference("time"), Reference("time_high")),
        ]
        left, right = self._dice.choice(sides)
        return mini.Require(left, self._dice.choice(["<", "<=", ">", ">="]), right)

    def _split(self, values: list[Declaration]) -> tuple[list[Declaration], list[Declaration]]:
        """Shares the values out between the program's own file and the profile beside it."""
        own: list[Declaration] = []
        beside: list[Declaration] = []
        for value in values:
            if self._dice.chance(0.75):
                own.append(value)
                continue
            beside.append(value)
            if self._dice.chance(0.6):
                own.append(Param(value.name, None) if isinstance(value, Param) else self._overridden(value))
        return own, beside

    def _overridden(self, op: Op) -> Op:
        """A weaker declaration, whose modes cannot overfill those of `op`."""
        fields = self._dice.op_fields(_MODES)
        if any(map(mode_of, op.fields)):
            fields = {field: value for field, value in fields.items() if field in ("cost", "time")}
        return Op(op.name, fields)

    def _redraw(self, old: Declaration) -> Declaration:
        if isinstance(old, Op):
            return Op(old.name, self._dice.op_fields(_MODES))
        return Param(old.name, self._whole_number() if old.name == _COUNT else self._dice.probability())

    # Expressions

    def _probability(self) -> Expression:
        dice = self._dice
        if dice.chance(0.8):
            named = self._probabilities and dice.chance(0.35)
            return dice.choice(self._probabilities) if named else dice.probability()
        a, b, one, two = self._probability(), self._probability(), Number("1"), Number("2")
        return dice.choice(
            [
                Binary(a, "*", b),
                Binary(one, "-", a),
                Binary(Binary(a, "+", b), "/", two),
                Binary(Binary(a, "/", two), "/", Binary(one, "+", b)),
                Binary(Binary(one, "-", Binary(a, "/", two)), "-", Binary(b, "/", two)),
            ]
        )

    def _amount(self) -> Expression:
        if self._amounts and self._dice.chance(0.25):
            share = Binary(self._dice.choice(self._amounts), "*", self._probability())
            return Binary(self._dice.amount(), "+", share)
        return self._dice.amount()

    def _whole_number(self) -> Number:
        return Number(str(self._dice.choice([0, 1, 1, 2, 2, 2, 3, 3, 5])))

    def _count(self) -> Expression:
        return Reference(_COUNT) if self._dice.chance(0.2) else self._whole_number()

    def _condition(self) -> mini.Condition:
        return mini.Condition(self._probability(), parenthesised=self._dice.chance(0.8))

    def _modes(self) -> mini.Modes:
        return tuple(self._dice.some(_MODES, 0, 2))

    # Statements

    def _block(self, depth: int) -> mini.Block:
        return self._dice.several(lambda: self._statement(depth), 1, 2)

    def _call(self) -> mini.Call:
        return mini.Call(self._dice.choice(self._callees))

    def _statement(self, depth: int) -> mini.Statement:
        dice = self._dice
        if dice.chance([0, 0.4, 0.6, 0.95][depth]):
            return self._compound(lambda: self._block(depth - 1))
        if dice.chance(0.85):
            return self._call()
        return mini.Skip() if dice.chance(0.5) else mini.Fail(dice.choice([None, None, *_MODES]))

    def _compound(self, block: Callable[[], mini.Block]) -> mini.Statement:
        dice = self._dice
        forms: list[Callable[[], mini.Statement]] = [
            lambda: mini.If(self._condition(), block(), block() if dice.chance(0.5) else ()),
            lambda: mini.Choose([(p, block()) for p in self._cases()], block() if dice.chance(0.5) else ()),
            lambda: mini.While(self._condition(), block()),
            lambda: mini.Repeat(block(), self._condition()),
            lambda: mini.For(self._count(), block()),
            lambda: mini.Try(block(), [(modes, block()) for modes in self._catches()]),
            lambda: mini.Retry(self._count(), self._modes(), block()),
            lambda: mini.RetryWhile(self._condition(), self._modes(), block()),
            lambda: mini.Par(dice.several(block, 2, 3), any_will_do=dice.chance(0.5)),
            lambda: mini.Try(block(), [((), block())]) if dice.chance(0.85) else self._trap(),
        ]
        return dice.choice(forms)()

    def _cases(self) -> list[Expression]:
        """Probabilities that add up to 1 at most, and often exactly."""
        dice = self._dice
        if dice.chance(0.2):
            p = self._probability()
            return [p, Binary(Number("1"), "-", p)]
        shares = dice.shares(dice.randint(2, 4))
        return [dice.percent(share) for share in (shares if dice.chance(0.4) else shares[1:])]

    def _catches(self) -> list[mini.Modes]:
        """Handlers that may name the same mode twice. A bare one comes last."""
        named = self._dice.several(lambda: tuple(self._dice.some(_MODES, 1, 2)), 1, 3)
        return [*named, ()] if self._dice.chance(0.3) else [*named]

    def _trap(self) -> mini.Statement:
        """A loop with no way out, which chance alone would seldom make."""
        always, never = mini.Condition(Number("1")), mini.Condition(Number("0"))
        traps: list[mini.Statement] = [
            mini.While(always, (mini.Try((self._call(),), [((), (mini.Skip(),))]),)),
            mini.Repeat((mini.Skip(),), never),
            mini.RetryWhile(always, (), (self._call(), mini.Fail())),
        ]
        return self._dice.choice(traps)
