"""Random layers of profiles and settings over a workflow's declarations."""

from collections.abc import Callable, Sequence

from .dice import Dice
from .expressions import Number
from .profiles import Declaration, Op, OverfullError, Param, Values, mode_of
from .sources import Source, Sources

# Draws another declaration for the same name.
Redraw = Callable[[Declaration], Declaration]


def random_sources(dice: Dice, own: Source, beside: Source, names: Source, redraw: Redraw) -> Sources:
    """Redraws some of `names` in each layer. `own` is the workflow's file, and `beside` its profile."""

    def layer() -> Source:
        return [redraw(declaration) for declaration in dice.some(names, 1, 3)]

    def settings() -> Source:
        return [part for declaration in layer() for part in _settable(declaration)]

    if dice.chance(0.4):
        return Sources(beside=beside)
    while True:
        sources = Sources(
            folder=layer() if dice.chance(0.5) else (),
            beside=beside,
            profiles=dice.several(layer, 0, 2),
            settings=[source for source in dice.several(settings, 0, 2) if source],
        )
        if _adds_up([*own, *sources]):
            return sources


def _settable(declaration: Declaration) -> list[Declaration]:
    """The part of a declaration, if any, that --set takes as a plain name and a plain number."""
    if not declaration.name.isidentifier():
        return []
    if isinstance(declaration, Param):
        return [declaration] if isinstance(declaration.value, Number) else []
    return [
        Op(declaration.name, {field: value})
        for field, value in declaration.fields.items()
        if isinstance(value, Number) and (mode_of(field) or field).isidentifier()
    ]


def _adds_up(declarations: Sequence[Declaration]) -> bool:
    """Modes from different layers may come to more than 1, although each layer's do not."""
    values = Values(declarations)
    try:
        for declaration in declarations:
            if isinstance(declaration, Op):
                values.outcomes(declaration.name)
    except OverfullError:
        return False
    return True
