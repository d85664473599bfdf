"""Questions to a structure: as they are typed, and once they have been checked."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import NamedTuple, TypeAlias

import sympy

from energymethods.algebra.names import composed_name, substituted
from energymethods.algebra.parsing.values import Value
from energymethods.algebra.units import dimensions
from energymethods.algebra.units.quantities import holds_unit, provisional
from energymethods.errors import ModelError
from energymethods.keywords import methods_check_keywords
from energymethods.model.parts.records import (
    FORCES,
    GUIDE,
    MOTIONS,
    PLANE_FORCES,
    REACTIONS,
    together,
)
from energymethods.model.structure.description import active_components
from energymethods.model.structure.structure import Structure

DISPLACEMENT = "displacement"
REACTION = "reaction"
FORCE = "internal force"


@methods_check_keywords
@dataclass(frozen=True)
class Quantity:
    """A component at a node, at a position on a member, or along a whole member.

    `str()` gives the shorthand, which serves wherever a question is asked.

    Parameters
    ----------
    component
        Such as "uy", "Fx" or "M".
    place
        A node or a member.
    at
        A position on the member.

    Raises
    ------
    ModelError
        If the component is not text, or the position is no value.

    Examples
    --------
    >>> print(Quantity("M", "AB", at="L/2"))
    M(AB, L/2)
    """

    component: str
    place: str
    at: Value | None = None
    _typed: object = field(default=None, init=False, compare=False, repr=False)  # with a unit

    def __post_init__(self) -> None:
        if not isinstance(self.component, str):
            raise ModelError(
                "The component of a question must be text.",
                advice='Write it as in `em.Quantity("uy", "B")`.',
            )
        object.__setattr__(self, "place", composed_name(str(self.place)))
        if self.at is not None:
            object.__setattr__(self, "_typed", self.at if holds_unit(self.at) else None)
            object.__setattr__(self, "at", provisional(self.at))

    def __str__(self) -> str:
        at = "" if self.at is None else f", {position_as_typed(self)}"
        return f"{self.component}({self.place}{at})"


def position_as_typed(quantity: Quantity) -> object:
    return quantity.at if quantity._typed is None else quantity._typed


QuestionLike: TypeAlias = Quantity | str


class Question(NamedTuple):
    """A question that has been checked against a structure.

    One with `terms` is a linear combination of others, each with its factor: a stress, a change of
    distance, or a sum that the user wrote as `text`.
    """

    quantity: Quantity
    kind: str  # DISPLACEMENT, REACTION or FORCE
    index: int  # type: ignore[assignment]  # in MOTIONS, REACTIONS or FORCES
    on_member: bool
    terms: tuple[tuple[sympy.Expr, Question], ...] = ()
    text: str = ""
    dimension: sympy.Expr | None = None  # where the units of its factors decide it
    # Each change of distance among the terms, which only small displacements make linear: its
    # factor, and its two nodes.
    distances: tuple[tuple[sympy.Expr, str, str], ...] = ()

    @property
    def place(self) -> str:
        return self.quantity.place

    @property
    def at(self) -> sympy.Expr | None:
        return self.quantity.at

    @property
    def is_rotational(self) -> bool:
        """Whether it is a rotation or a moment."""
        return self.index > 2

    @property
    def own_dimension(self) -> sympy.Expr:
        """The dimension of its component, without that of any factors."""
        if self.kind == DISPLACEMENT:
            return dimensions.NUMBER if self.is_rotational else dimensions.LENGTH
        return dimensions.MOMENT if self.is_rotational else dimensions.FORCE

    @property
    def is_curve(self) -> bool:
        """Whether it asks for a function along a whole member, as "M(AB)" does."""
        return self.on_member and self.at is None

    @property
    def basic(self) -> list[Question]:
        """The questions that it combines; or the question itself, if it combines none."""
        return [question for _, question in self.terms] or [self]

    @property
    def positions(self) -> list[tuple[str, sympy.Expr]]:
        """Each position that it names, with its member."""
        return [(each.place, each.at) for each in self.basic if each.at is not None]

    @property
    def symbols(self) -> set[sympy.Symbol]:
        values = [*(at for _, at in self.positions), *(factor for factor, _ in self.terms)]
        return {symbol for value in values for symbol in value.free_symbols}

    def placed(self, at: Value) -> Question:
        """Return the same question of a member at one position."""
        quantity = Quantity(self.quantity.component, self.place, at)
        terms = tuple((factor, question.placed(at)) for factor, question in self.terms)
        return self._replace(quantity=quantity, terms=terms)

    def with_values(self, values: dict[str, sympy.Expr]) -> Question:
        """Return the same question with values in place of some symbols."""
        moved = self if self.at is None else self.placed(substituted(self.at, values))
        terms = tuple((substituted(f, values), each.with_values(values)) for f, each in self.terms)
        distances = tuple((substituted(f, values), a, b) for f, a, b in self.distances)
        return moved._replace(terms=terms, distances=distances)

    def __str__(self) -> str:
        return self.text or str(self.quantity)


Questions: TypeAlias = QuestionLike | Question | Iterable[QuestionLike | Question]


def components(structure: Structure, kind: str) -> dict[str, int]:
    """Return the components of one kind that can be asked of a structure, with their indices."""
    if kind == FORCE and not structure.is_spatial:
        return {name: FORCES.index(force) for name, force in PLANE_FORCES.items()}
    names = {DISPLACEMENT: MOTIONS, REACTION: REACTIONS, FORCE: FORCES}[kind]
    return {names[index]: index for index in active_components(structure)}


def supported_nodes(structure: Structure) -> list[str]:
    grounded = [spring for spring in structure.springs if spring.to is None]
    supports = [support for support in structure.supports if support.kind != GUIDE]
    return list(dict.fromkeys(part.node for part in together(supports, grounded)))
