"""Parts that follow nonlinear laws: their responses, their energy, and virtual work on them.

Force methods and displacement methods are mirror images here. Each part has an argument that is
linear in the unknowns (its force, or its strain), and a law that gives the response (the other).
"""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from itertools import pairwise
from typing import NamedTuple, TypeVar

import sympy

from energymethods.algebra.core.exact import Exact, total
from energymethods.algebra.core.substitution import derivative, substitute
from energymethods.algebra.names import name_of, substituted
from energymethods.algebra.solvers.nonlinear import IN_PIECES
from energymethods.algebra.solvers.roots import zeros_between
from energymethods.algebra.unevaluated import integral
from energymethods.errors import EnergyMethodsError, NoClosedFormError
from energymethods.mechanics.assembly.assembly import Assembly
from energymethods.mechanics.assembly.segments import Forces, Segment
from energymethods.mechanics.nonlinear.law_curve import LawCurve
from energymethods.mechanics.questions.task import Task
from energymethods.mechanics.statics.virtual_work import (
    complementary_density,
    strain_energy_density,
)
from energymethods.model.parts.laws import Law, NoInverse
from energymethods.model.parts.records import ONE, Member, Spring
from energymethods.model.structure.checked import (
    AnyStructure,
    variant_of,
)

_Part = TypeVar("_Part", Member, Spring)


def linearised(structure: AnyStructure) -> AnyStructure:
    """Return a copy with a unit rigidity in place of each law. Its statics and kinematics are the
    same.
    """

    def linear(part: _Part) -> _Part:
        laws = [name for name in part._fields if isinstance(getattr(part, name), Law)]
        return part._replace(**dict.fromkeys(laws, ONE))

    twin = structure.copy()
    twin.members = {name: linear(member) for name, member in twin.members.items()}
    twin.springs = list(map(linear, twin.springs))
    return variant_of(structure, twin)


class Signs(NamedTuple):
    """The signs of the arguments that hold unknowns, by part, where they are known.

    With `is_continued`, each law rises on past its end, for a numeric search.
    """

    known: Mapping[int, int] = {}
    is_continued: bool = False


class NonlinearParts:
    """The segments of a structure with their laws, cut where a known argument changes its sign.

    `probe` is the dummy load or the release, which is zero in the real state.
    """

    def __init__(self, task: Task, segments: Forces, probe: Exact | None, by_forces: bool) -> None:
        self.write = task.unknowns
        self.field = task.assembly.field
        self._probe = probe
        self.by_forces = by_forces
        nonlinear = _with_their_laws(segments, Assembly(task.structure))
        self.parts = [part for segment in nonlinear for part in self._of_one_sign(segment)]
        laws = dict.fromkeys(s.rigidity for s in self.parts if isinstance(s.rigidity, Law))
        try:
            symbols = self.field.symbols
            self.curves = {law: LawCurve(law, by_forces, task.structure, symbols) for law in laws}
        except NoInverse as error:
            other, given = ("castigliano1", "strain") if by_forces else ("castigliano2", "force")
            raise NoClosedFormError(
                error.cause,
                advice=f'Use `method="{other}"`, or give the law its {given} instead, as in '
                f"`em.Law({given}=...)`.",
            ) from None

    def curve(self, part: Segment) -> LawCurve | None:
        return self.curves[part.rigidity] if isinstance(part.rigidity, Law) else None

    def real(self, value: Exact) -> Exact:
        return value if self._probe is None else self.write.without(value, self._probe)

    def argument(self, part: Segment) -> Exact:
        return part.force if self.by_forces else part.strain

    def real_argument(self, part: Segment) -> sympy.Expr:
        return self.write.plain(self.real(self.argument(part)))

    def varies(self, part: Segment) -> bool:
        return part.element is not None and part.force.depends_on(part.element.axis.coordinate)

    def is_known(self, part: Segment) -> bool:
        """Tell whether statics or geometry alone gives a part's argument."""
        return not any(self.write.terms(self.real(part.force)))

    def _of_one_sign(self, segment: Segment) -> Iterator[Segment]:
        ends = [segment.low, segment.high]
        element = segment.element
        if element and isinstance(segment.rigidity, Law) and self.is_known(segment):
            zeros = zeros_between(self.real(segment.force), element.axis.coordinate, *ends)
            ends[1:1] = self.field.order.sorted(zero.at for zero in zeros if zero.is_exact)
        for number, (low, high) in enumerate(pairwise(ends), 1):
            tag = f"{segment.tag},{number}" if len(ends) > 2 else segment.tag
            yield segment._replace(tag=tag, low=low, high=high)

    def sign(self, number: int, signs: Signs) -> int | None:
        part = self.parts[number]
        if not self.is_known(part):
            return signs.known.get(number)
        force = self.real(part.force)
        if part.element and self.varies(part):
            x = part.element.axis.coordinate
            if zeros_between(force, x, part.low, part.high):
                return None
            force = substitute(force, x, (part.low + part.high) / 2)
        return self.field.order.sign(force)

    def response(self, number: int, argument: sympy.Expr, signs: Signs) -> sympy.Expr:
        """Return the elastic strain of a part under a force, or its force at a strain."""
        part = self.parts[number]
        if (curve := self.curve(part)) is None:
            unit = part.under(self.field.one).strain
            return argument * self.write.plain(unit if self.by_forces else unit.inverse())
        law = curve.continued if signs.is_continued else curve.response
        return law(argument, self.sign(number, signs))

    def virtual_work(self, virtual: Forces, signs: Signs) -> sympy.Expr:
        """Return the work of virtual forces on the real strains, or the reverse."""
        linear = []
        nonlinear = []
        for number, (part, other) in enumerate(zip(self.parts, virtual, strict=True)):
            size = self.argument(other)
            if self.by_forces:
                linear.append(part.total(size * part.free_strain))
            if self.curve(part) is None:
                linear.append(
                    part.total(size * self.real(part.strain if self.by_forces else part.force))
                )
            elif size:
                response = self.response(number, self.real_argument(part), signs)
                nonlinear.append(self.integrated(part, response * self.write.plain(size)))
        return sympy.Add(*nonlinear, self.write(total(self.field, linear)).doit())

    def energy_rate(self, unknown: Exact, signs: Signs) -> sympy.Expr:
        """Return the derivative of the energy. The derivative of the area under a law is the law
        itself.
        """
        return self.virtual_work([p.under(derivative(p.force, unknown)) for p in self.parts], signs)

    def density(self, part: Segment, argument: sympy.Expr | None = None) -> sympy.Expr:
        """Return a part's energy per unit length: complementary, if forces are varied."""
        write = self.write.plain
        curve = self.curve(part)
        if argument is None and curve is None:
            return write((complementary_density if self.by_forces else strain_energy_density)(part))
        argument = write(self.argument(part)) if argument is None else argument
        free = argument * write(part.free_strain) if self.by_forces else sympy.S.Zero
        if curve is None:
            return argument * self.response(self.parts.index(part), argument, Signs()) / 2 + free
        return curve.area(argument) + free

    def strain_energy(self, signs: Signs) -> sympy.Expr:
        """Return the energy that the real state stores, whichever energy is varied."""
        terms = []
        for number, part in enumerate(self.parts):
            if (curve := self.curve(part)) is None:
                real = part.under(self.real(part.force))
                terms.append(self.write.plain(part.total(strain_energy_density(real))))
                continue
            argument = self.real_argument(part)
            sign = self.sign(number, signs)
            area = curve.area(argument, sign)
            beside = argument * curve.response(argument, sign) - area
            terms.append(self.integrated(part, beside if self.by_forces else area))
        return sympy.Add(*terms)

    def integrated(self, part: Segment, density: sympy.Expr) -> sympy.Expr:
        """Integrate along a part: by formula if the engine can hold the density."""
        write = self.write.plain
        element = part.element
        if element is None:
            return density
        x = element.axis.coordinate
        speed = element.axis.speed
        order = self.field.order
        if not (density * write(speed)).has(write(x)):
            return density * write(speed * part.length)
        if not density.has(sympy.sign, sympy.Abs, sympy.Integral, *IN_PIECES):
            shown = self.write.symbols.items()
            own = {name_of(symbol): sympy.Symbol(key) for key, symbol in shown if symbol.is_Symbol}
            with order.scope(), suppress(EnergyMethodsError, ZeroDivisionError):
                order.take_positive(x - part.low)
                order.take_positive(part.high - x)
                value = self.field(substituted(density, own)) * speed
                return write(element.integral(value, part.low, part.high))
        return integral(density * write(speed), (write(x), write(part.low), write(part.high)))


def _with_their_laws(segments: Forces, real: Assembly) -> Iterator[Segment]:
    """Give the segments of the linear twin their laws back."""
    for segment in segments:
        if segment.element:
            law = real.elements[segment.owner].laws.get(segment.component)
        else:
            stiffness = real.links[segment.column].stiffness
            law = stiffness if isinstance(stiffness, Law) else None
        yield segment if law is None else segment._replace(rigidity=law)
