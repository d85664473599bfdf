"""A functional ready for analysis: its `Problem`, the names that its pages use, and the meaning of
each question.
"""

from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from typing import TypeAlias

import sympy

from energymethods.algebra.names import names_in, substituted
from energymethods.algebra.numeric.evaluator import Evaluator
from energymethods.algebra.parsing.values import expression
from energymethods.algebra.unevaluated import integral
from energymethods.errors import AssumptionError, ModelError, excerpt
from energymethods.mechanics.assembly.assembly import Assembly
from energymethods.mechanics.energy.complementary import ComplementaryFunctional
from energymethods.mechanics.energy.joined_members import MemberLine
from energymethods.mechanics.energy.potential import PotentialFunctional
from energymethods.mechanics.questions.catalogue import posed
from energymethods.mechanics.questions.combined import Combined
from energymethods.mechanics.questions.requested import RequestedQuantity
from energymethods.mechanics.questions.task import unknowns_for
from energymethods.model.geometry.paths import Leg
from energymethods.model.parts.records import REACTIONS
from energymethods.model.questions.question import DISPLACEMENT, REACTION, Quantity, Question
from energymethods.model.questions.reading import resolve
from energymethods.model.structure.checked import (
    CheckedStructure,
    variant_of,
)
from energymethods.model.variants.guides import under_loads_along
from energymethods.model.variants.values import with_numbers, with_signs_of
from energymethods.pages.functionals.frame import Frame
from energymethods.pages.shared.page import Page
from energymethods.results import Result
from energymethods.variational.problem.inputs import checked_expression
from energymethods.variational.problem.jets import Jet
from energymethods.variational.problem.problem import Problem
from energymethods.variational.problem.singular_ends import implied_conditions
from energymethods.variational.trial.found_fields import FoundFields
from energymethods.variational.trial.minimum import Minimum, second_variation_test

Key: TypeAlias = sympy.Expr | Quantity | str
"""A field, its name, an expression in the fields, or a question to their structure."""


def is_question(key: Key | Question) -> bool:
    return isinstance(key, Quantity | Question) or (isinstance(key, str) and "(" in key)


class Formulation(Result):
    """A functional that the user wrote; or, with `tests`, a weak form."""

    structure: CheckedStructure | None = None

    def __init__(
        self,
        expression: sympy.Expr,
        fields: Sequence[sympy.Expr],
        essential: Mapping[sympy.Expr, sympy.Expr],
        assumptions: Sequence[sympy.Rel],
        tests: Sequence[sympy.Expr] = (),
        constraints: Sequence[sympy.Eq] = (),
        also_natural: Iterable[Jet] = (),
    ) -> None:
        self.problem = Problem(
            expression, fields, essential, assumptions, tests, constraints=constraints
        )
        self.problem.also_natural = frozenset(also_natural)
        if not tests:
            self.problem.conditions += implied_conditions(self.problem)
        self.frame = Frame(self.problem)
        self._assumptions = assumptions

    def constants_among(self, numbers: Mapping[str, sympy.Expr]) -> dict[str, sympy.Expr]:
        """Keep only the numbers that are for constants of this problem."""
        problem = self.problem
        own = {*problem.variables, *(field.name for field in problem.fields), "x"}
        names = problem.field.symbols.keys() - own
        return {name: size for name, size in numbers.items() if name in names}

    def holds_for(self, numbers: Mapping[str, sympy.Expr]) -> bool:
        """Tell whether a result for general values of the symbols is sure to hold for these."""
        field = self.problem.field
        at = Evaluator(numbers)
        facts = field.order.relations(field.express)
        if not all(at(fact) for fact in facts if names_in(fact) <= numbers.keys()):
            return False
        terms = sympy.Tuple(*(term.density for term in self.problem.terms))
        kinks = terms.atoms(sympy.Abs, sympy.sign, sympy.Piecewise, sympy.Min, sympy.Max, sympy.log)
        poles = [
            p
            for p in terms.atoms(sympy.Pow)
            if p.base.is_Add and not (p.exp.is_Integer and p.exp > 0)
        ]
        if names_in(*kinks, *poles) & numbers.keys():
            return False
        return all(size.is_positive or name in field.loads for name, size in numbers.items())

    def with_values(self, numbers: Mapping[str, sympy.Expr]) -> "Formulation":
        """Return the functional with numbers in place of some symbols."""
        problem = self.problem
        if not numbers:
            return self
        if own := numbers.keys() & {*problem.variables, *(field.name for field in problem.fields)}:
            raise ModelError(
                f"values: {min(own)} is a field or the variable of a field, so it cannot "
                "be given a number.",
                advice="Leave it out of `values=`.",
            )

        def put(flat: sympy.Expr) -> sympy.Expr:
            places = problem.jets.of(flat).items()
            moved = {
                symbol: jet._replace(
                    at=tuple(at and substituted(at, dict(numbers)) for at in jet.at)
                )
                for symbol, jet in places
            }
            return substituted(flat, dict(numbers)).xreplace(
                {s: j.written() for s, j in moved.items()}
            )

        def whole(given: sympy.Expr) -> sympy.Expr:
            terms = (
                (put(d), [tuple(map(put, l)) for l in limits])
                for d, limits in problem.terms_of(given)
            )
            return sympy.Add(*(integral(d, *limits) if limits else d for d, limits in terms))

        relations = [each.func(*map(put, each.args)) for each in self._assumptions]
        if sympy.false in relations:
            raise AssumptionError(
                "These values contradict an assumption of the functional.",
                advice="Give values that satisfy the assumptions.",
            )
        return Formulation(
            whole(problem.expression),
            problem.fields,
            {whole(key): put(value) for key, value in problem.essential.items()},
            [each for each in relations if each is not sympy.true],
            list(problem.tests.values()),
            constraints=[
                sympy.Eq(put(c.left), put(c.value), evaluate=False) for c in problem.constraints
            ],
        )

    def with_more(
        self, essential: Mapping[sympy.Expr, sympy.Expr], assumptions: Sequence[sympy.Rel]
    ) -> "Formulation":
        """Return the functional with further conditions and assumptions."""
        problem = self.problem
        return Formulation(
            problem.expression,
            problem.fields,
            {**problem.essential, **essential},
            [*self._assumptions, *assumptions],
            constraints=[
                sympy.Eq(problem.jets.restored(c.left), c.value, evaluate=False)
                for c in problem.constraints
            ],
        )

    @cached_property
    def minimum(self) -> Minimum:
        return second_variation_test(self.problem)

    def question(self, key: Key | Question) -> Question | None:
        """Return the question to a structure that a key is, if it is one."""
        return resolve(self.structure, key) if self.structure and is_question(key) else None

    def with_dummy_load(self, key: Key, size: sympy.Symbol) -> "Formulation | None":
        """Return the functional with a load on a displacement, if only that can give it."""
        return None

    def answer(self, key: Key, found: FoundFields) -> sympy.Expr:
        return found.put_into(self.meaning(key, found))

    def meaning(self, key: Key, found: FoundFields) -> sympy.Expr:
        """Return what a key of a result asks for, in terms of the fields."""
        problem = found.problem
        if isinstance(key, str):
            key = next((field for field in problem.fields if field.name == key.strip()), key)
        terms = problem.terms_of(key) if isinstance(key, sympy.Expr) else []
        if not any(problem.jets.of(term.density) for term in terms):
            example = problem.fields[0] if problem.fields else "a field"
            raise ModelError(
                f"{excerpt(repr(key))} does not contain any field of this functional.",
                advice=f"Ask for {example}, or for an expression that contains it.",
            )
        return checked_expression(key)


class StructureFormulation(Formulation):
    """A structure's potential energy; or, with `redundants`, its complementary energy."""

    structure: CheckedStructure

    def __init__(
        self,
        structure: CheckedStructure,
        redundants: Sequence[Question] | None = None,
        letters: tuple[str, str] = Frame.letters,
        along: Sequence[Leg] = (),
        floating: bool = False,
    ) -> None:
        assembly = Assembly(structure, exact_foundations=False, floating=floating)
        self.structure = structure
        self._redundants = redundants
        self.page = page = Page(structure, assembly, unknowns_for(assembly))
        self.energy: PotentialFunctional | ComplementaryFunctional
        self._line: MemberLine | None = None
        if redundants is None:
            name = "Pi"
            self.energy = PotentialFunctional(assembly, page.write)
            self._line = MemberLine(self.energy, along) if len(along) > 1 else None
        else:
            name = "Pistar"
            self.energy = ComplementaryFunctional(assembly, page.write, redundants)
        order = assembly.field.order
        symbols = structure.symbols
        line = self._line
        self.problem = Problem(
            self.in_fields(self.energy.expression),
            line.fields if line else self.energy.fields,
            line.essential() if line else self.energy.essential,
            order.relations(page.write),
            known={name: symbols[name] for name in order.positive & symbols.keys()},
            owners=line.owners if line else self.energy.unknown.owners,
        )
        is_one_piece = len(structure.members) <= max(len(along), 1)
        self.problem.is_joined = not is_one_piece or bool(assembly.floating_motions)
        self.problem.field.symbols = symbols | self.problem.field.symbols
        self.frame = Frame(self.problem, name, letters, page, along=along if line else ())

    def holds_for(self, numbers: Mapping[str, sympy.Expr]) -> bool:
        is_signed = with_signs_of(self.structure, numbers) is not self.structure
        return not is_signed and super().holds_for(numbers)

    def with_values(self, numbers: Mapping[str, sympy.Expr]) -> "StructureFormulation":
        structure = with_numbers(self.structure, numbers, numbers)
        redundants = self._redundants and [r.with_values(dict(numbers)) for r in self._redundants]
        return StructureFormulation(structure, redundants, self.frame.letters, self.frame.along)

    def in_fields(self, on_members: sympy.Expr) -> sympy.Expr:
        """Rewrite an expression in the members' own functions, where one spans several."""
        return self._line.rewritten(on_members) if self._line else on_members

    def answer(self, key: Key, found: FoundFields) -> sympy.Expr:
        question = self.question(key)
        answer = super().answer(key, found)
        if not (self._line and question and question.is_curve):
            return answer
        own = self._line.in_own_coordinate(question.place, answer)
        return own if own.has(sympy.Piecewise) else sympy.factor_terms(own)

    def meaning(self, key: Key, found: FoundFields) -> sympy.Expr:
        question = self.question(key)
        if question is None:
            return super().meaning(key, found)
        with self.page.field.lock, posed(self.page.assembly, question) as whole:
            if not isinstance(whole, Combined):
                return self.in_fields(self._meaning(whole, found))
            pairs = zip(question.terms, whole.terms, strict=True)
            terms = [self._term(factor, part, found) for (factor, _), (_, part) in pairs]
            return sympy.piecewise_fold(self.in_fields(sympy.Add(*terms)))

    def with_dummy_load(self, key: Key, size: sympy.Symbol) -> Formulation | None:
        question = self.question(key)
        resting = {each.on for each in self.structure.foundations}
        if self._redundants is None or question is None or question.kind != DISPLACEMENT:
            return None
        if question.is_curve or any(each.place in resting for each in question.basic):
            return None  # the foundation itself tells how far it is pressed
        loaded = self.structure.copy()
        for factor, each in question.terms or [(sympy.S.One, question)]:
            loaded.add_load(each.place, at=each.at, **{REACTIONS[each.index]: factor * size})
        return StructureFormulation(
            under_loads_along(
                variant_of(self.structure, loaded), (each.index for each in question.basic)
            ),
            self._redundants,
        )

    def _term(self, factor: sympy.Expr, part: RequestedQuantity, found: FoundFields) -> sympy.Expr:
        question = part.question
        if question.at is not None:
            coordinate = self.structure.members[question.place].coordinate
            factor = substituted(factor, {coordinate: question.at})
        return expression(factor) * self._meaning(part, found)

    def _meaning(self, sought: RequestedQuantity, found: FoundFields) -> sympy.Expr:
        question = sought.question
        if not question.is_curve:
            self.page.write.symbols |= sought.symbols
        if isinstance(self.energy, ComplementaryFunctional):
            return self.energy.meaning(sought)
        if question.kind != REACTION:
            return self.energy.meaning(sought, [])
        held = found.reactions()
        multipliers = self._line.multipliers(held) if self._line else list(held.values())
        return self.energy.meaning(sought, multipliers)
