"""Describes each shape of section as patches of area, with the stresses that are assumed on them.

A patch is a range of one or two coordinates, over which stresses.py integrates. Each shape returns
its patches of area, the shear stresses under a shear force, and those under a torque.
"""

from collections.abc import Iterator, Sequence
from itertools import combinations
from typing import TypeAlias

import sympy

from energymethods.algebra.calculus.integration import integrate
from energymethods.algebra.calculus.sign_over_range import place_where_negative
from energymethods.algebra.core import trigonometry
from energymethods.algebra.core.exact import Exact, total
from energymethods.algebra.core.substitution import derivative, substitute
from energymethods.algebra.core.vectors import Vector
from energymethods.algebra.field import SymbolicField
from energymethods.algebra.names import name_of
from energymethods.algebra.units.quantities import provisional
from energymethods.errors import ModelError, excerpt
from energymethods.sections import stresses
from energymethods.sections.stresses import Distribution, Limits, Patch

Size: TypeAlias = "sympy.Expr | tuple[Size, ...]"
ALONG_A_WALL = "s_wall"
ALONG_THE_MEMBER = "x_member"
_Area = tuple[Limits, Exact, Exact, Exact]  # limits, measure, y and z


class Sizes:
    """The arguments of a section, in a field of their own."""

    def __init__(self, **given: object) -> None:
        self.field = SymbolicField()
        self.tapers: set[tuple[str, sympy.Expr]] = set()
        self.read = {name: self._read(value) for name, value in given.items() if value is not None}
        self.field.order.positive.update(self.field.symbols)

    def _read(self, given: object) -> Size:
        if isinstance(given, tuple):
            return tuple(map(self._read, given))
        value = provisional(given)
        self.field.symbols |= {name_of(symbol): symbol for symbol in value.free_symbols}
        return value

    def __call__(self, name: str) -> Exact:
        return self.positive(self.field(self.read[name]), name)

    def radius(self, name: str, diameter: str) -> Exact:
        return self(name) if name in self.read else self(diameter) / 2

    def positive(self, value: Exact, what: str) -> Exact:
        if not self.field.order.take_positive(value):
            raise ModelError(
                f"section: {what} = {excerpt(value)} is not positive.",
                advice="Correct the sizes of the section.",
            )
        names = {self.field.generators[index].name for index in value.symbols()}
        if names & {"x", "theta"}:
            self.tapers.add((what, self.field.express(value)))
        return value


def distributions(shape: str, sizes: Sizes) -> Iterator[Distribution]:
    areas, shear, twist = STRESSES[shape](sizes)
    one = sizes.field.one
    linear = "Normal stresses grow linearly from the neutral axis."
    uniform = [Patch(limits, measure, (one,), one) for limits, measure, _, _ in areas]

    about_y = [Patch(limits, measure, (z,), z**2) for limits, measure, _, z in areas]
    about_z = [Patch(limits, measure, (y,), y**2) for limits, measure, y, _ in areas]
    if "E" in sizes.read:
        yield Distribution("EA", "N", sizes("E"), "Normal stresses are uniform.", uniform)
    if "E" in sizes.read and (shape != "thin_closed" or shear):
        yield Distribution("EIy", "M_y", sizes("E"), linear, about_y)
        yield Distribution("EIz", "M_z", sizes("E"), linear, about_z)
    if "G" in sizes.read:
        balanced = (
            "Shear stresses balance the change of the bending stresses, evenly across the width."
        )
        if shape == "tube":
            balanced = (
                "Shear stresses balance the change of the bending stresses, and run along both "
                "faces of the wall. They are exact if Poisson's ratio is zero."
            )
        if shear:
            yield Distribution("GAs", "V", sizes("G"), balanced, shear)
        yield Distribution("GJ", "T", sizes("G"), *twist)


_Stresses = tuple[Sequence[_Area], list[Patch], tuple[str, list[Patch]]]


def _rectangle(sizes: Sizes) -> _Stresses:
    b = sizes("width")
    d = sizes("depth")
    one = sizes.field.one
    y = sizes.field.variable("y·")
    z = sizes.field.variable("z·")
    limits = ((z, -b / 2, b / 2), (y, -d / 2, d / 2))
    # Jourawski's formula, tau = VQ/(It), gives a parabola over the depth.
    parabola = d * d - 4 * y * y
    stress_function = parabola * (b * b - 4 * z * z)
    twist = Patch(
        limits,
        one,
        (derivative(stress_function, z), -derivative(stress_function, y)),
        2 * stress_function,
    )
    reason = "Shear stresses come from a stress function that is parabolic in both directions."
    return [(limits, one, y, z)], [Patch(limits[1:], b, (parabola,), parabola)], (reason, [twist])


def trapezoid_faces(sizes: Sizes) -> tuple[Exact, Exact]:
    """Return the local y of the bottom and of the top."""
    top = sizes("top")
    bottom = sizes("bottom")
    depth = sizes("depth")
    below = depth * (bottom + 2 * top) / (3 * (top + bottom))
    return -below, depth - below


def _trapezoid(sizes: Sizes) -> _Stresses:
    low, high = trapezoid_faces(sizes)
    half = sizes.field.one / 2
    y = sizes.field.variable("y·")
    share = sizes.field.variable("z·")
    width = sizes("bottom") + (sizes("top") - sizes("bottom")) * (y - low) / (high - low)
    return [(((share, -half, half), (y, low, high)), width, y, share * width)], [], ("", [])


def radii(sizes: Sizes) -> tuple[Exact, Exact]:
    if sizes.read.keys() & {"radius", "diameter"}:
        return sizes.radius("radius", "diameter"), sizes.field.zero
    outer = sizes.radius("outer", "outer_diameter")
    inner = sizes.radius("inner", "inner_diameter")
    sizes.positive(outer - inner, "the outer radius less the inner")
    return outer, inner


def _round(sizes: Sizes) -> _Stresses:
    field = sizes.field
    outer, inner = radii(sizes)
    rho = field.variable("rho·")
    phi = field.variable("phi·")
    cosine, sine = trigonometry.cos_and_sin(phi)
    limits = ((rho, inner, outer), (phi, field.zero, 2 * field.pi))
    if inner:
        # St Venant's flexure of a tube, for a Poisson's ratio of zero. It gives Cowper's shear
        # factor, which runs from 6/7 for a small bore to 1/2 for a thin wall.
        mean = 3 * (outer**2 + inner**2)
        bore = 3 * (outer * inner / rho) ** 2
        radial = (mean - 3 * rho**2 - bore) * sine
        around = (mean - rho**2 + bore) * cosine
        shear = Patch(limits, rho, (radial, around), radial * sine + around * cosine)
    else:  # on strips at the height r sin(phi)
        strips = ((phi, -field.pi / 2, field.pi / 2),)
        shear = Patch(strips, 2 * (outer * cosine) ** 2, (cosine**2,), cosine**2)
    twist = (
        "Shear stresses run round the centre and grow with the radius.",
        [Patch(limits, rho, (rho,), rho**2)],
    )
    return [(limits, rho, rho * sine, rho * cosine)], [shear], twist


def _i_section(sizes: Sizes) -> _Stresses:
    b, d, flange, web = map(sizes, ("width", "depth", "flange", "web"))
    field = sizes.field
    clear = sizes.positive(d - 2 * flange, "the depth less both flanges")
    sizes.positive(b - web, "the width less the web")
    y = field.variable("y·")
    z = field.variable("z·")
    two = field.number(2)
    upper = (y, clear / 2, d / 2)
    middle = (y, field.zero, clear / 2)
    areas = [(((z, -w / 2, w / 2), span), two, y, z) for w, span in ((b, upper), (web, middle))]
    in_flange = d * d - 4 * y * y
    in_web = (d * d - clear**2) * b / web + clear**2 - 4 * y * y
    shear = [
        Patch((upper,), 2 * b, (in_flange,), in_flange),
        Patch((middle,), 2 * web, (in_web,), in_web),
    ]
    plates = [
        Patch(((z, -t / 2, t / 2),), length, (z,), 2 * z * z)
        for t, length in ((flange, 2 * b), (web, clear))
    ]
    return areas, shear, ("Each plate is thin, and its shear stress is linear across it.", plates)


def _thin_closed(sizes: Sizes) -> _Stresses:
    field = sizes.field
    s = sizes.field.variable("s·")
    corners = [Vector(field(z), field(y), field.zero) for z, y in sizes.read["points"]]
    sides = [end - start for start, end in zip(corners, [*corners[1:], corners[0]], strict=True)]
    walls_given = (
        substitute(field(t), field.symbol(ALONG_A_WALL), s) for t in sizes.read["thickness"]
    )
    thick = [t if t.depends_on(s) else sizes.positive(t, "thickness") for t in walls_given]
    if any(side.is_zero() for side in sides):
        raise ModelError(
            "section: A corner is repeated.",
            advice="List each corner once. The polygon closes itself.",
        )
    if any(_cross(*pair) for pair in combinations(zip(corners, sides, strict=True), 2)):
        raise ModelError(
            "section: Two of its walls cross.", advice="List the points in order round the wall."
        )
    spans: list[Limits] = [((s, field.zero, side.length()),) for side in sides]
    for t, (limits,) in zip(thick, spans, strict=True):
        if t.depends_on(s):
            _require_positive_along_wall(sizes, t, *limits)
    along = [side.direction() for side in sides]

    def around(values: Sequence[Exact]) -> Exact:
        return total(field, (stresses.over(*pair) for pair in zip(spans, values, strict=True)))

    points = [corner + unit * s for corner, unit in zip(corners, along, strict=True)]
    centroid = Vector(
        *(around([p[i] * t for p, t in zip(points, thick, strict=True)]) for i in range(3))
    )
    walls = [
        (p - centroid / around(thick), t, u, span)
        for p, t, u, span in zip(points, thick, along, spans, strict=True)
    ]
    if around([p.cross(unit).z for p, _, unit, _ in walls]).is_zero():
        raise ModelError(
            "section: Its points enclose no area.",
            advice="List the points in order round the wall.",
        )
    twist = [Patch(span, t, (1 / t,), point.cross(unit).z / t) for point, t, unit, span in walls]
    areas = [(span, t, point.y, point.x) for point, t, _, span in walls]
    bredt = "The shear flow is the same all round the wall (Bredt).", twist
    if not is_principal(areas):
        return areas, [], bredt
    # The shear flow of the section, cut open at its first corner, grows by the first moment of each
    # wall.
    flows = []
    so_far = field.zero
    for point, t, _, span in walls:
        flows.append(so_far - integrate(point.y * t, s, field.zero, s))
        so_far -= stresses.over(span, point.y * t)
    # The flow round the cell is redundant, and makes the complementary energy least.
    redundant = around([q / t for q, t in zip(flows, thick, strict=True)]) / around(
        [1 / t for t in thick]
    )
    shear = [
        Patch(span, t, ((q - redundant) / t,), (q - redundant) / t * unit.y)
        for q, (_, t, unit, span) in zip(flows, walls, strict=True)
    ]
    return areas, shear, bredt


def _require_positive_along_wall(
    sizes: Sizes, thickness: Exact, s: Exact, low: Exact, high: Exact
) -> None:
    places = [high * share / 8 for share in range(9)]
    negative = place_where_negative(sizes.field.express(thickness), thickness, s, low, high)
    for place in places if negative is None else [negative]:
        sizes.positive(substitute(thickness, s, place), "thickness")


def _cross(first: tuple[Vector, Vector], second: tuple[Vector, Vector]) -> bool:
    """Tell whether two walls, each a corner and a side, surely cross."""

    def is_astride(start: Vector, side: Vector, other: Vector, reach: Vector) -> bool:
        ends = [side.cross(point - start).z for point in (other, other + reach)]
        return side.x.field.order.sign(ends[0] * ends[1]) == -1

    return is_astride(*first, *second) and is_astride(*second, *first)


def is_principal(areas: Sequence[_Area]) -> bool:
    """Tell whether y and z are principal axes, as bending about each alone needs."""
    products = [stresses.over(limits, measure * y * z) for limits, measure, y, z in areas]
    return total(products[0].field, products).is_zero()


STRESSES = {
    "rectangle": _rectangle,
    "trapezoid": _trapezoid,
    "circle": _round,
    "tube": _round,
    "i_section": _i_section,
    "thin_closed": _thin_closed,
}
