"""The peak stresses in a section under a unit of each internal force, and its curved rigidity."""

import sympy
from flint import arb

from energymethods.algebra.core.exact import Exact, total
from energymethods.algebra.core.substitution import derivative, substitute
from energymethods.algebra.precision import precision
from energymethods.algebra.torsion_series import peak_stress_series
from energymethods.errors import ModelError, NoClosedFormError
from energymethods.sections import stresses
from energymethods.sections.geometry import STRESSES, Sizes, is_principal, radii, trapezoid_faces
from energymethods.sections.section import Section
from energymethods.sections.stresses import Patch

_ROUND = ("circle", "tube")


class SectionGeometry:
    """The geometry of a section, whatever its material."""

    def __init__(self, section: Section) -> None:
        self._shape = section.shape
        self._sizes = Sizes(**dict(section.arguments))
        self._field = self._sizes.field
        self._write = self._sizes.field.express
        if self._shape != "custom":
            self._areas, self._shear, (_, self._twist) = STRESSES[self._shape](self._sizes)

    def _figure(self, name: str) -> sympy.Expr:
        if name not in self._sizes.read:
            raise ModelError(
                f"The custom section lacks the figure {name}.",
                advice=f"Give the section `{name}=`.",
            )
        return self._write(self._sizes(name))

    def _moment(self, power: int) -> Exact:
        parts = (stresses.over(limits, size * y**power) for limits, size, y, _ in self._areas)
        return total(self._field, parts)

    def area(self) -> sympy.Expr:
        return self._figure("A") if self._shape == "custom" else self._write(self._moment(0))

    def inertia(self) -> sympy.Expr:
        if self._shape == "thin_closed" and not is_principal(self._areas):
            raise ModelError(
                "y and z are not the principal axes of the section.",
                advice="Turn the points of the section onto its principal axes.",
            )
        return self._figure("I") if self._shape == "custom" else self._write(self._moment(2))

    def face(self, side: int) -> sympy.Expr:
        """Return the local y of the face on the +y or the -y side."""
        if self._shape == "custom":
            return side * self._figure("top" if side > 0 else "bottom")
        if self._shape in _ROUND:
            return side * self._write(radii(self._sizes)[0])
        if self._shape == "trapezoid":
            return self._write(trapezoid_faces(self._sizes)[side > 0])
        if self._shape != "thin_closed":
            return side * self._write(self._sizes("depth") / 2)
        corners = (substitute(y, *limits[0][:2]) * side for limits, _, y, _ in self._areas)
        return side * self._largest(list(corners))

    def _largest(self, values: list[Exact]) -> sympy.Expr:
        """Return the largest of some values, or a `Max` of those that the symbols leave open."""
        sign = self._field.order.sign
        kept = list[Exact]()
        for value in values:
            if not any(sign(other - value) in (0, 1) for other in kept):
                kept = [*(other for other in kept if sign(value - other) is None), value]
        return sympy.Max(*map(self._write, kept), evaluate=False)

    def under_shear(self) -> sympy.Expr:
        """Return the peak shear stress under a unit shear force, by VQ/(It)."""
        if self._shape == "custom":
            raise ModelError(
                "A custom section has no shape, so its shear stress cannot be found.",
                advice="Use a section with a shape, such as a rectangle.",
            )
        if self._shape in _ROUND:
            outer, inner = radii(self._sizes)
            return self._write((outer**2 + outer * inner + inner**2) / (3 * self._moment(2)))
        return self._peak(self._shear)

    def under_torque(self) -> sympy.Expr:
        """Return the peak shear stress under a unit torque."""
        if self._shape == "custom":
            raise ModelError(
                "A custom section has no shape, so its shear stress cannot be found.",
                advice="Use a section with a shape, such as a rectangle.",
            )
        if self._shape == "rectangle":
            return _saint_venant(*(self._write(self._sizes(name)) for name in ("width", "depth")))
        if self._shape in _ROUND:
            return self._write(radii(self._sizes)[0] / (2 * self._moment(2)))
        return self._peak(self._twist)

    def _peak(self, patches: list[Patch]) -> sympy.Expr:
        """Return the peak stress of some patches under a unit force.

        Each patch has one coordinate, in which its stress is at most quadratic. So the peak lies at
        an end of the patch, or at the vertex of the parabola.
        """
        if not patches:
            raise ModelError(
                f"The shear stresses of a {self._shape} are not known here.",
                advice="Use another shape of section.",
            )
        order = self._field.order
        sizes = []
        whole = total(
            self._field, (stresses.over(p.limits, p.resultant * p.measure) for p in patches)
        )
        for ((s, low, high),), _, (stress,), _ in patches:
            places = [low, high]
            slope = derivative(stress, s)
            if slope.denominator().depends_on(s) and slope.numerator().depends_on(s):
                raise NoClosedFormError(
                    "The peak stress cannot be found in a wall whose thickness varies in this way.",
                    advice="Split the wall into walls of constant thickness.",
                )
            if slope.numerator().depends_on(s):
                turn = s - slope / derivative(slope, s)
                if order.compare(low, turn) < 0 and order.compare(turn, high) < 0:
                    places.append(turn)
            sizes += [substitute(stress, s, at) / whole * side for at in places for side in (1, -1)]
        return self._largest(sizes)

    def neutral_radius(self, radius: sympy.Expr, sense: int) -> sympy.Expr:
        """Return A over the integral of dA/r, in a bar whose centre lies on the side `sense`."""
        if self._shape == "custom":
            raise ModelError(
                "A thick arc needs the shape of its section, and a custom section has none.",
                advice="Use a section with a shape, such as a rectangle.",
            )
        if self._shape in _ROUND:
            outer, inner = (sympy.sqrt(radius**2 - self._write(r) ** 2) for r in radii(self._sizes))
            return (outer + (inner if self._shape == "tube" else radius)) / 2
        sides = (1,) if self._shape != "i_section" else (1, -1)  # only its upper half is listed
        shares = [
            self._over_radius(limits, size / len(sides), y * sense * side, radius)
            for limits, size, y, _ in self._areas
            for side in sides
        ]
        return self.area() / sympy.Add(*shares)

    def _over_radius(
        self, limits: stresses.Limits, size: Exact, y: Exact, radius: sympy.Expr
    ) -> sympy.Expr:
        """Integrate dA/(radius - y) over a strip along which y and the width are linear."""
        *across, (s, low, high) = limits
        width = stresses.over(tuple(across), size)
        slope = derivative(y, s)
        first, last = (radius - self._write(substitute(y, s, end)) for end in (low, high))
        if slope.is_zero():
            return self._write(width * (high - low)) / first
        taper = derivative(width, s) / slope
        at_centre = self._write(substitute(width, s, low)) + self._write(taper) * first
        rest = self._write(taper * (high - low))
        if self._field.order.sign(slope) == -1:
            return at_centre / self._write(-slope) * sympy.log(last / first) - rest
        return at_centre / self._write(slope) * sympy.log(first / last) - rest


def _saint_venant(width: sympy.Expr, depth: sympy.Expr) -> sympy.Expr:
    """Sum the series for a twisted rectangle. Its value is a decimal of 12 digits."""
    ratio = sympy.simplify(depth / width)
    if not ratio.is_number:
        raise NoClosedFormError(
            "The peak stress in a twisted rectangle is a series in the ratio of its sides.",
            advice="Give the sides numbers, or a numeric ratio.",
        )
    long, short = (depth, width) if ratio >= 1 else (width, depth)
    with precision(128):
        peak = peak_stress_series(arb(str(max(ratio, 1 / ratio).evalf(30))))
    return sympy.Float(peak.str(20, radius=False), 12) / (long * short**2)
