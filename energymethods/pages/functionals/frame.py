"""What stands round the steps on every page of a functional: its title and its assumptions."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import sympy

from energymethods.algebra.presented import Displayed, equals
from energymethods.model.geometry.paths import Leg
from energymethods.pages.shared import wording
from energymethods.pages.shared.page import Page
from energymethods.pages.text import functionals as text
from energymethods.pages.text import shapes as shapes_text
from energymethods.report.content.steps import Prose, Step, listed, paragraph
from energymethods.report.derivation import Derivation
from energymethods.report.notation import notation
from energymethods.variational.problem.problem import Problem
from energymethods.variational.trial.minimum import Minimum

_MOST_STARTS_LISTED = 4


def ranks_of(problem: Problem) -> dict[str, int]:
    """Return the order in which a problem's symbols stand in a product."""
    return (
        dict.fromkeys(problem.field.loads, notation.LOAD)
        | dict.fromkeys(problem.field.rigidities, notation.RIGIDITY)
        | dict.fromkeys(problem.variables, notation.COORDINATE)
        | dict.fromkeys((f.name for f in problem.fields if f.is_Symbol), notation.UNKNOWN)
    )


@dataclass(frozen=True)
class Frame:
    """`page` is that of a structure, and `minimum` is given where the page claims one."""

    problem: Problem
    name: str = "Pi"
    letters: tuple[str, str] = ("c", "a")  # of the coefficients, and a spare
    page: Page | None = None
    minimum: Minimum | None = None
    along: Sequence[Leg] = ()  # the members that share their functions

    def around(
        self,
        title: str,
        aim: Prose,
        steps: Sequence[Step],
        result: object,
        ranks: Mapping[str, int],
        given: Prose = (),
    ) -> Derivation:
        """`given` states the problem, where that is neither a structure nor a functional."""
        field = self.problem.field
        own = Derivation(
            title,
            aim if self.page else paragraph(given or self._given(), aim),
            tuple(steps),
            result,
            self._assumptions(),
            field.order.relations(field.express),
            ranks_of(self.problem) | dict(ranks),
        )
        if self.page is None:
            return own
        outer = self.page.framed(aim, steps, result)
        return replace(
            own,
            title=self.page.structure.title or title,
            aim=outer.aim,
            in_decimals=outer.in_decimals,
            length_unit=outer.length_unit,
            assumptions=(*outer.assumptions, *self._legend(self.page), *own.assumptions),
            ranks={**own.ranks, **outer.ranks, **ranks},
            sketch=outer.sketch,
        )

    def _given(self) -> Prose:
        problem = self.problem
        if problem.tests:
            return text.GIVEN_WEAK_FORM(formula=Displayed(equals(problem.written(), 0)))
        return text.GIVEN_FUNCTIONAL(
            formula=Displayed(equals(problem.namer()(self.name), problem.written()))
        )

    def _assumptions(self) -> tuple[Prose, ...]:
        problem = self.problem
        found = []
        given = [problem.equation_of(each) for each in problem.conditions if not each.is_implied]
        implied = [problem.equation_of(each) for each in problem.conditions if each.is_implied]
        if given:
            sentence = text.ONE_ESSENTIAL if len(given) == 1 else text.ESSENTIAL
            found.append(sentence(conditions=listed(given, 40)))
        if implied:
            found.append(text.FINITE_ONLY_IF(conditions=listed(implied)))
        if self.minimum and self.minimum.conditions:
            needed = listed(list(self.minimum.conditions))
            found.append(text.MINIMUM_IF(conditions=needed))
        return tuple(found)

    def _legend(self, page: Page) -> list[Prose]:
        used = {field.name.partition("_")[0] for field in self.problem.fields if field.args}
        members = page.structure.members
        chords = (page.assembly.elements[name].axis.chord for name in members)
        is_level = all(set(chord.row()) == {0} and page.sign(chord.x) == 1 for chord in chords)
        side = shapes_text.UPWARDS if is_level else shapes_text.TO_THE_LEFT_OF_MEMBER
        meanings = [
            meaning(letter=sympy.Symbol(letter), side=side)
            for letter, meaning in text.FIELD_MEANINGS.items()
            if letter in used
        ]
        shared = [leg.member for leg in self.along]
        starts = (
            [text.FROM_NODE(node=self.along[0].start, members=listed(shared))] if shared else []
        )
        starts += [
            text.FROM_NODE(node=each.start, members=name)
            for name, each in members.items()
            if name not in shared
        ]
        where = listed(starts) if len(starts) <= _MOST_STARTS_LISTED or shared else text.FIRST_JOINT
        meanings += [self._meaning_of(page, each) for each in self.problem.fields if not each.args]
        here = text.HERE(meanings=wording.in_turn(meanings)) if meanings else ()
        return [
            paragraph(here, text.COORDINATE(x=sympy.Symbol("x"), starts=where) if members else ())
        ]

    def _meaning_of(self, page: Page, number: sympy.Expr) -> Prose:
        """Describe an unknown that is a number, and not a function along a member."""
        letter, _, place = number.name.partition("_")
        if self.name == "Pistar":
            return text.A_REDUNDANT(symbol=number)
        if letter == "psi" and "," in place:
            return text.RIGID_ROTATION(symbol=number, member=place.partition(",")[2])
        if place in page.structure.members:
            return text.RIGID_SHIFT(symbol=number, member=place)
        return text.OF_A_JOINT(
            symbol=number, kind="rotation" if letter == "theta" else "displacement", node=place
        )

    @property
    def energy_in_words(self) -> str:
        return text.ENERGY_NAMES[self.name] if self.page else text.FUNCTIONAL


def one_or_all(results: Sequence[sympy.Expr]) -> sympy.Expr | tuple[sympy.Expr, ...]:
    return results[0] if len(results) == 1 else tuple(results)
