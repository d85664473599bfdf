"""The shapes of section that a user can ask for."""

import re
from collections.abc import Callable, Sequence

import sympy

from energymethods.algebra.names import names_in, positive_symbol, substituted
from energymethods.algebra.parsing.values import Value, is_sequence
from energymethods.algebra.units.quantities import provisional
from energymethods.errors import ModelError, excerpt, warn
from energymethods.keywords import checks_keywords
from energymethods.sections.geometry import ALONG_A_WALL, ALONG_THE_MEMBER
from energymethods.sections.section import Section, section_of


@checks_keywords
def rectangle(
    width: Value, depth: Value, *, E: Value | None = None, G: Value | None = None
) -> Section:
    """Return a solid rectangle. Its GJ is St Venant's, and holds `torsion_coefficient(a/b)`.

    Parameters
    ----------
    width, depth
        Along local z and local y.
    E, G
        Young's modulus and the shear modulus. Without `G`, shear and twist are rigid.

    Raises
    ------
    ModelError
        If a size is not positive, or neither modulus is given.

    Examples
    --------
    >>> import energymethods as em
    >>> em.sections.rectangle("b", "d", E="E", G="G").GAs
    5*G*b*d/6
    """
    return section_of("rectangle", width=width, depth=depth, E=E, G=G)


@checks_keywords
def trapezoid(top: Value, bottom: Value, depth: Value, *, E: Value | None = None) -> Section:
    """Return a symmetric trapezoid, as of a crane hook. Its shear and its twist are rigid.

    Parameters
    ----------
    top, bottom
        The widths of the faces on the local +y and -y sides.
    depth, E
        The distance between those faces, and Young's modulus.

    Raises
    ------
    ModelError
        If a size is not positive.

    Examples
    --------
    >>> import energymethods as em
    >>> em.sections.trapezoid("b", "2*b", "d", E="E").EI
    13*E*b*d**3/108
    """
    return section_of("trapezoid", top=top, bottom=bottom, depth=depth, E=E)


@checks_keywords
def circle(
    radius: Value | None = None,
    *,
    diameter: Value | None = None,
    E: Value | None = None,
    G: Value | None = None,
) -> Section:
    """Return a solid circle.

    Parameters
    ----------
    radius, diameter
        One of the two.
    E, G
        Young's modulus and the shear modulus. Without `G`, shear and twist are rigid.

    Raises
    ------
    ModelError
        If a size is not positive, or neither modulus is given.

    Examples
    --------
    >>> import energymethods as em
    >>> em.sections.circle(diameter="d", G="G").GJ
    pi*G*d**4/32
    """
    return section_of("circle", **_either(radius=radius, diameter=diameter), E=E, G=G)


@checks_keywords
def tube(
    outer: Value | None = None,
    inner: Value | None = None,
    *,
    outer_diameter: Value | None = None,
    inner_diameter: Value | None = None,
    E: Value | None = None,
    G: Value | None = None,
) -> Section:
    """Return a circular tube.

    Parameters
    ----------
    outer, inner, outer_diameter, inner_diameter
        Its two radii, or its two diameters.
    E, G
        Young's modulus and the shear modulus. Without `G`, shear and twist are rigid.

    Raises
    ------
    ModelError
        If a size is not positive, or neither modulus is given.

    Examples
    --------
    >>> import energymethods as em
    >>> em.sections.tube(2, 1, E="E").EA
    3*pi*E
    """
    sizes = _either(outer=outer, outer_diameter=outer_diameter)
    sizes |= _either(inner=inner, inner_diameter=inner_diameter)
    return section_of("tube", **sizes, E=E, G=G)


def _either(**sizes: Value | None) -> dict[str, Value]:
    given = {name: size for name, size in sizes.items() if size is not None}
    if len(given) != 1:
        raise ModelError(
            f"section: Exactly one of {' and '.join(sizes)} is needed.",
            advice=f"Give either {' or '.join(sizes)}.",
        )
    return given


@checks_keywords
def i_section(
    width: Value,
    depth: Value,
    flange: Value,
    web: Value,
    *,
    E: Value | None = None,
    G: Value | None = None,
) -> Section:
    """Return a doubly symmetric I.

    Its GJ is the thin-walled sum of b t^3/3. That is no bound: it is often a few per cent high.

    Parameters
    ----------
    width, depth, flange, web
        Its overall size, and the thicknesses of its plates.
    E, G
        Young's modulus and the shear modulus. Without `G`, shear and twist are rigid.

    Raises
    ------
    ModelError
        If a size is not positive, or neither modulus is given.

    Examples
    --------
    >>> import energymethods as em
    >>> em.sections.i_section(10, 20, 2, 1, E="E").EA
    56*E
    """
    return section_of("i_section", width=width, depth=depth, flange=flange, web=web, E=E, G=G)


@checks_keywords
def thin_closed(
    points: Sequence[Sequence[Value]],
    thickness: Value | Sequence[Value],
    *,
    E: Value | None = None,
    G: Value | None = None,
) -> Section:
    """Return a thin-walled polygon. It has a bending rigidity only if y and z are principal axes.

    Parameters
    ----------
    points
        Its corners (z, y), on the middle of its wall.
    thickness
        One value, or one for each wall. It may hold `s_wall`, the distance along a wall, and
        `x_member`, the distance along the member. So may `em.x`; but where the points' own
        symbols scale `em.x`, it is read as `s_wall`, with a warning.
    E, G
        Young's modulus and the shear modulus. Without `G`, shear and twist are rigid.

    Raises
    ------
    ModelError
        If a size is not positive, or neither modulus is given.

    Examples
    --------
    >>> import energymethods as em
    >>> em.sections.thin_closed([(0, 0), (2, 0), (2, 1), (0, 1)], "t", G="G").GJ
    8*G*t/3
    """
    corners = list(points) if is_sequence(points) else []
    if len(corners) < 3 or not all(is_sequence(c) and len(c) == 2 for c in corners):
        raise ModelError(
            "points must list three or more corners.", advice="Give each corner as (z, y)."
        )
    walls = tuple(thickness) if is_sequence(thickness) else (thickness,) * len(corners)
    if len(walls) != len(corners):
        raise ModelError(
            f"thickness lists {len(walls)} walls, but the section has {len(corners)}.",
            advice="Give one thickness for each wall.",
        )
    sides = names_in(*(provisional(value) for corner in corners for value in corner))
    walls = tuple(_along_its_wall(each, sides) for each in walls)
    return section_of("thin_closed", points=tuple(map(tuple, corners)), thickness=walls, E=E, G=G)


def _along_its_wall(thickness: Value, sides: set[str]) -> Value:
    """Tell x/a for a side a from x/L, which tapers a member: only the first keeps its shape."""
    given = provisional(thickness)
    if ALONG_THE_MEMBER in names_in(given):
        return _renamed(thickness, ALONG_THE_MEMBER, "x")
    if "x" not in names_in(given) or not sides & names_in(given) or ALONG_A_WALL in names_in(given):
        return thickness
    doubled = given.xreplace({s: 2 * s for s in given.free_symbols if s.name in {*sides, "x"}})
    if sympy.simplify(doubled / given) not in (1, 2):
        return thickness
    warn(
        f"In the thickness {excerpt(thickness)}, x is read as the distance along each "
        "wall, because a side of the section scales it. It could also be the distance along the "
        "member.",
        advice=f"Write {ALONG_A_WALL} for the distance along a wall, or {ALONG_THE_MEMBER} for "
        "the distance along the member.",
    )
    return _renamed(thickness, "x", ALONG_A_WALL)


def _renamed(size: Value, old: str, new: str) -> Value:
    if isinstance(size, str):  # it may hold units, so it stays text
        return re.sub(rf"(?<![^\W\d]){old}(?!\w)", new, size)
    return substituted(size, {old: positive_symbol(new)})


@checks_keywords
def box(
    width: Value, depth: Value, thickness: Value, *, E: Value | None = None, G: Value | None = None
) -> Section:
    """Return a thin-walled rectangle.

    Parameters
    ----------
    width, depth, thickness
        Its size, to the middle of its wall.
    E, G
        Young's modulus and the shear modulus. Without `G`, shear and twist are rigid.

    Raises
    ------
    ModelError
        If a size is not positive, or neither modulus is given.

    Examples
    --------
    >>> import energymethods as em
    >>> em.sections.box("a", "a", "t", G="G").GJ
    G*a**3*t
    """
    corners = [(0, 0), (width, 0), (width, depth), (0, depth)]
    walls = tuple(thickness) if is_sequence(thickness) else (thickness,) * 4
    if len(walls) != 4:
        raise ModelError(
            f"thickness lists {len(walls)} walls, but a box has 4.",
            advice="Give one thickness for each wall.",
        )
    return section_of("thin_closed", points=tuple(corners), thickness=walls, E=E, G=G)


@checks_keywords
def custom(
    *,
    E: Value | None = None,
    A: Value | None = None,
    I: Value | None = None,
    Iy: Value | None = None,
    G: Value | None = None,
    J: Value | None = None,
    As: Value | None = None,
    top: Value | None = None,
    bottom: Value | None = None,
) -> Section:
    """Return a section from a catalogue's figures. A rigidity with no figure is left out.

    Parameters
    ----------
    A, As, I, Iy, J
        The area, the shear area, the second moments about local z and y, and the torsion constant.
        `I` serves both axes unless `Iy` is given.
    top, bottom
        The distances from the centroid to its faces, for stresses.
    E, G
        Young's modulus and the shear modulus. Without `G`, shear and twist are rigid.

    Raises
    ------
    ModelError
        If a size is not positive, or neither modulus is given.

    Examples
    --------
    >>> import energymethods as em
    >>> em.sections.custom(E="E", I="I").EI
    E*I
    """
    figures = {"A": A, "I": I, "Iy": Iy, "J": J, "As": As, "top": top, "bottom": bottom}
    return section_of("custom", E=E, G=G, **figures)


SHAPES: dict[str, Callable[..., Section]] = {
    shape.__name__: shape
    for shape in (rectangle, trapezoid, circle, tube, i_section, thin_closed, box, custom)
}
