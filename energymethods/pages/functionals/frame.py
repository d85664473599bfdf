"""What stands round the steps on every page of a functional: its title and its assumptions."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import sympy

from energymethods.model.geometry.paths import Leg
from energymethods.pages.shared.page import Page
from energymethods.report.content.steps import Prose, Step, listed, prose
from energymethods.report.derivation import Derivation
from energymethods.report.notation import notation
from energymethods.variational.problem.problem import Problem
from energymethods.variational.trial.minimum import Minimum

_MEANINGS = {
    "u": "along the member",
    "v": "across it, along its local y",
    "w": "along its local z",
    "varphi": "the rotation of its section",
    "psi": "its twist",
    "n": "the axial force beside that of the loads",
    "m": "the bending moment beside that of the loads",
}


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
    ) -> Derivation:
        field = self.problem.field
        own = Derivation(
            title,
            aim,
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
            assumptions=(*outer.assumptions, *self._legend(), *own.assumptions),
            ranks={**own.ranks, **outer.ranks, **ranks},
            sketch=outer.sketch,
        )

    def _assumptions(self) -> tuple[Prose, ...]:
        problem = self.problem
        found = []
        given = [problem.equation_of(each) for each in problem.conditions if not each.is_implied]
        implied = [problem.equation_of(each) for each in problem.conditions if each.is_implied]
        if given:
            verb = " is" if len(given) == 1 else "s are"
            found.append(prose("The essential condition{} {}.", verb, listed(given, 40)))
        if implied:
            found.append(prose("The energy is finite only if {}.", listed(implied)))
        if self.minimum and self.minimum.conditions:
            needed = listed(list(self.minimum.conditions))
            found.append(prose("The stationary point is a minimum if {}.", needed))
        return tuple(found)

    def _legend(self) -> list[Prose]:
        used = {field.name.partition("_")[0] for field in self.problem.fields if field.args}
        meanings = [
            prose("{} is {}", sympy.Symbol(letter), meaning)
            for letter, meaning in _MEANINGS.items()
            if letter in used
        ]
        found = [prose("On each member, {}.", listed(meanings))] if meanings else []
        if self.along:
            members = listed([leg.member for leg in self.along])
            words = "But {} share their functions, in which {} runs on from {}."
            found.append(prose(words, members, sympy.Symbol("x"), self.along[0].start))
        return found


def one_or_all(results: Sequence[sympy.Expr]) -> sympy.Expr | tuple[sympy.Expr, ...]:
    return results[0] if len(results) == 1 else tuple(results)
