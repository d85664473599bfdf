"""Lets several members in one line share one displacement function, in place of one function each.

That is how a textbook applies Ritz's method to a stepped or a continuous beam.
"""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import sympy

from energymethods.algebra.core.exact import Exact
from energymethods.algebra.core.relations import reduced
from energymethods.algebra.names import subscripted
from energymethods.algebra.unevaluated import integral
from energymethods.errors import ModelError
from energymethods.mechanics.energy.potential import PotentialFunctional
from energymethods.model.geometry.paths import Leg
from energymethods.variational.problem.jets import Jet, Jets

_AXES = {"u": 0, "psi": 0, "v": 1, "varphi_y": 1, "w": 2, "varphi": 2}  # of each kind of function


class _Stretch(NamedTuple):
    """A member's own x lies at `origin + way * x` on the line."""

    origin: Exact
    way: int


class MemberLine:
    """Rewrites a potential energy from the functions of the members into those of
    the whole line.
    """

    def __init__(self, potential: PotentialFunctional, legs: Sequence[Leg]) -> None:
        self._potential = potential
        self._field = potential.field
        self.legs = legs
        self._x = potential.write(potential.field.variable("x"))
        self._stretches: dict[str, _Stretch] = {}
        self._images: dict[sympy.Expr, tuple[sympy.Expr, int]] = {}
        reached = self._field.zero
        for leg in legs:
            length = potential.assembly.elements[leg.member].axis.end
            start = reached + length if leg.is_backwards else reached
            self._stretches[leg.member] = _Stretch(start, -1 if leg.is_backwards else 1)
            self._join(leg)
            reached += length
        self._jets = Jets(self._images)
        self.fields = list(dict.fromkeys(self._image(field) for field in potential.fields))
        owners = reversed(potential.unknown.owners.items())
        self.owners = {self._image(field): member for field, member in owners}

    def _image(self, field: sympy.Expr) -> sympy.Expr:
        return self._images[field][0] if field in self._images else field

    def _join(self, leg: Leg) -> None:
        potential = self._potential
        first = self.legs[0]
        name = leg.member
        assembly = potential.assembly
        functions = potential.unknown.by_member
        if not assembly.structure.members[name].is_straight:
            raise ModelError(
                f"along: {name} is curved.",
                advice="List only straight members that lie in one line.",
            )
        frame, model = (assembly.elements[each].axis.frame for each in (name, first.member))
        if not frame.x.cross(model.x).is_zero():
            raise ModelError(
                f"along: {name} is not in line with {first.member}.", advice=f"Leave {name} out."
            )
        if not functions[name] or functions[name].keys() != functions[first.member].keys():
            raise ModelError(
                f"along: {name} is rigid, or lacks a rigidity that another member of the line has.",
                advice=f"Give all the members the same kinds of rigidity, or leave {name} out.",
            )
        inner = {leg.start, leg.end} - {first.start, self.legs[-1].end}
        is_bar = assembly.structure.members[name].kind == "bar"
        for node in (n for n in inner if assembly.freedoms.joints.get((name, n)) and not is_bar):
            raise ModelError(
                f"along: {name} is released at {node}, and one smooth function would lock "
                "that release.",
                advice=f"List only the members on one side of {node}.",
            )
        for letter, function in functions[name].items():
            sign = reduced(frame[_AXES[letter]].dot(model[_AXES[letter]])).rational()
            if sign not in (1, -1):
                raise ModelError(
                    f"along: {name} and {first.member} have different local axes.",
                    advice="Give both the same `up=`.",
                )
            turned = -1 if first.is_backwards and _AXES[letter] < 2 else 1
            whole = potential.write.name(subscripted(letter, first.start + self.legs[-1].end))
            self._images[function] = sympy.Function(whole.name)(self._x), int(sign) * turned

    def _on_line(self, member: str, place: sympy.Expr) -> sympy.Expr:
        origin, way = self._stretches[member]
        return self._potential.write.plain(origin + self._field(place) * way)

    def _owner(self, flat: sympy.Expr) -> str | None:
        """Return the member of the line along which an expression varies."""
        varying = (jet.field for jet in self._jets.of(flat).values() if jet.free)
        return next((self._potential.unknown.owners[field] for field in varying), None)

    def rewritten(self, expression: sympy.Expr) -> sympy.Expr:
        """Return a sum of integrals and point terms, or a curve, in the functions of the line."""
        if isinstance(expression, sympy.Integral):
            ((_, *ends),) = expression.limits
            if member := self._owner(self._jets.flat(expression.function)):
                ends = [self._on_line(member, end) for end in ends][:: self._stretches[member].way]
            return integral(self.rewritten(expression.function), (self._x, *ends))
        if expression.has(sympy.Integral):
            return expression.func(*map(self.rewritten, expression.args))
        flat = self._jets.flat(expression)
        if member := self._owner(flat):
            origin, way = self._stretches[member]
            flat = flat.xreplace({self._x: way * (self._x - self._potential.write.plain(origin))})
        return flat.xreplace({s: self._moved(jet) for s, jet in self._jets.of(flat).items()})

    def _moved(self, jet: Jet) -> sympy.Expr:
        member = self._potential.unknown.owners[jet.field]
        whole, sign = self._images[jet.field]
        place = None if jet.free else self._on_line(member, jet.at[0])
        sign *= self._stretches[member].way ** jet.orders[0]
        return sign * Jet(whole, jet.orders, (place,)).written()

    def in_own_coordinate(self, member: str, curve: sympy.Expr) -> sympy.Expr:
        """Return a function along the line as one of a member's own coordinate."""
        if member not in self._stretches:
            return curve
        return curve.xreplace({self._x: self._on_line(member, self._x)})

    def essential(self) -> dict[sympy.Expr, sympy.Expr]:
        """Return the essential conditions.

        Those that only joined two members of the line drop out.
        """
        kept: dict[sympy.Expr, sympy.Expr] = {}
        for key, value in self._potential.essential.items():
            left = self.rewritten(key)
            if left != 0 and left not in kept and -left not in kept:
                kept[left] = value
        return kept

    def multipliers(self, found: Mapping[sympy.Expr, sympy.Expr]) -> list[sympy.Expr]:
        """Return one for each condition on the members. Of two that coincide, the first has it."""
        left = dict(found)
        return [left.pop(self.rewritten(key), sympy.S.Zero) for key in self._potential.essential]
