"""Influence lines: the response to a unit downward force, wherever it stands."""

from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property

import sympy

from energymethods.algebra.core.exact import Exact
from energymethods.algebra.parsing.values import is_sequence
from energymethods.algebra.signs.cases import by_cases, piecewise
from energymethods.analysis.page_styles import in_style, styled_page
from energymethods.errors import ModelError, listing
from energymethods.keywords import checks_keywords
from energymethods.mechanics.assembly.assembly import Assembly
from energymethods.mechanics.assembly.state import Equations
from energymethods.mechanics.questions.catalogue import posed
from energymethods.mechanics.questions.requested import RequestedDisplacement, RequestedQuantity
from energymethods.mechanics.questions.task import task_for
from energymethods.model.questions.question import FORCE, Quantity, Question, QuestionLike
from energymethods.model.questions.reading import resolve
from energymethods.model.structure.arguments import reader
from energymethods.model.structure.checked import (
    CheckedStructure,
)
from energymethods.model.structure.structure import Structure
from energymethods.model.validation.whole_model import checked_for_superposition, refuse_free
from energymethods.model.variants.copies import unloaded, with_style
from energymethods.model.variants.guides import under_loads_along
from energymethods.pages.analyses.influence import influence_page
from energymethods.pages.shared.answer_page import AnswerPage
from energymethods.report.derivation import Derivation
from energymethods.report.style import Style
from energymethods.results import Shown
from energymethods.theorems.betti import betti


class InfluenceLine(Mapping[str, sympy.Expr], Shown):
    """Maps each member to the response, in that member's coordinate. `em.plot` draws it."""

    def __init__(
        self, structure: CheckedStructure, question: Question, lines: dict[str, sympy.Expr]
    ) -> None:
        self._structure = structure
        self._question = question
        self._lines = lines
        self._page_style: object = None

    def __getitem__(self, member: str) -> sympy.Expr:
        if member not in self._lines:
            raise KeyError(
                f"The influence line runs along {listing(self._lines)}. Add {member} to `along=`."
            )
        return self._lines[member]

    def __iter__(self) -> Iterator[str]:
        return iter(self._lines)

    def __len__(self) -> int:
        return len(self._lines)

    @cached_property
    @styled_page
    def derivation(self) -> Derivation:
        """By Betti's theorem: the line is the shape under a unit movement, or under a unit load."""
        assembly = Assembly(self._structure)
        assembly.refuse_foundations("this derivation")
        task = task_for(with_style(self._structure, Style()), assembly, self._question)
        return influence_page(AnswerPage(task), betti(task), self._lines)

    def __repr__(self) -> str:
        rows = (f"  {member}: {line}" for member, line in self.items())
        return "\n".join([f"Influence line of {self._question}", *rows])


def for_travelling_loads(structure: Structure, what: str) -> CheckedStructure:
    checked = under_loads_along(unloaded(checked_for_superposition(structure, what)), [1])
    refuse_free(checked, what)
    return checked


def usual_path(structure: CheckedStructure) -> list[str]:
    beams = [name for name, member in structure.members.items() if member.kind != "bar"]
    return beams or list(structure.members)


def response_in(line: InfluenceLine) -> tuple[CheckedStructure, Question]:
    return line._structure, line._question


@checks_keywords
def influence_line(
    structure: Structure,
    question: QuestionLike,
    along: str | Sequence[str] | None = None,
    *,
    style: Style | None = None,
) -> InfluenceLine:
    """Return, per member, the response to a unit downward force at the member's coordinate.

    Parameters
    ----------
    structure
        A linear structure. Its own loads are left out.
    question
        The response, at one place.
    along
        The members that the force travels: by default all beams, or else all bars.
    style
        The digits and the detail of the derivation.

    Raises
    ------
    ModelError
        If the question is a whole curve.

    Examples
    --------

    >>> import energymethods as em
    >>> influence_line(em.templates.simple_beam("L", EI="EI"), "Fy(B)")["AB"]
    x/L
    """
    checked = for_travelling_loads(structure, "an influence line")
    asked = resolve(checked, question)
    if asked.is_curve:
        if asked.kind != FORCE or checked.members[asked.place].kind != "bar":
            raise ModelError(
                f"An influence line is for a quantity at one place, but {asked} is a whole curve.",
                advice=f'Give a position, as in "{str(asked)[:-1]}, a)".',
            )
        asked = asked.placed(0)
    along = usual_path(checked) if along is None else along
    read = reader("along")
    members = [
        read.known("member", name, checked.members)
        for name in (along if is_sequence(along) else [along])
    ]
    assembly = Assembly(checked)
    equations = Equations(assembly)
    field = assembly.field

    def line(sought: RequestedQuantity, member: str) -> sympy.Expr:
        with posed(assembly, resolve(structure, Quantity("uy", member))) as under_load:

            def write(value: Exact) -> sympy.Expr:
                return field.express(sought.finite(value), sought.symbols | under_load.symbols)

            def response() -> sympy.Expr:
                assert isinstance(under_load, RequestedDisplacement)
                return write(sought.in_state(equations.state(under_load.conjugate_load(-1))))

            return piecewise(by_cases(field.order, response), write)

    with posed(assembly, asked) as sought:
        return in_style(
            InfluenceLine(checked, asked, {member: line(sought, member) for member in members}),
            style,
            structure,
        )
