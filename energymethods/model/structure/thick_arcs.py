"""Winkler's curved bar, in which the bending stress follows a hyperbola across the depth.

With e the distance from the centroid to the neutral axis, its energy per unit length is
N^2/2EA + M^2/(2 EA e R) + NM/(EA R), for a moment that stretches the outer face. That is a sum
of squares: (N + M/R)^2/2EA + M^2/2EI, with EI = EA R^2 e/(R - e).
"""

from collections.abc import Mapping
from contextlib import suppress

import sympy

from energymethods.algebra.names import positive_symbol
from energymethods.errors import EnergyMethodsError, ModelError, warn
from energymethods.model.parts.records import Member, Node
from energymethods.model.structure.arguments import ArgumentReader
from energymethods.sections.peaks import SectionGeometry


def radius_of(nodes: Mapping[str, Node], arc: Member) -> sympy.Expr:
    spoke = sympy.Matrix(nodes[arc.start].position) - sympy.Matrix(arc.center)
    spoke = spoke.xreplace({symbol: positive_symbol(symbol.name) for symbol in spoke.free_symbols})
    square = spoke.dot(spoke)
    return sympy.sqrt(sympy.trigsimp(square) if square.has(sympy.sin) else sympy.factor(square))


def inward(arc: Member) -> int:
    """Return the side of local y on which the centre lies."""
    return -1 if arc.clockwise else 1


def thick_arc(read: ArgumentReader, nodes: Mapping[str, Node], arc: Member) -> Member:
    assert arc.section is not None
    radius = radius_of(nodes, arc)
    profile = SectionGeometry(arc.section)
    try:
        neutral = profile.neutral_radius(radius, inward(arc))
    except ModelError as error:
        raise read.fault(error.cause, advice=error.advice) from None
    inner_radius = radius - inward(arc) * profile.face(inward(arc))
    advice = "Make the section less deep, or the radius larger."
    if inner_radius.is_nonpositive:
        raise read.fault("The section reaches the centre of the arc.", advice=advice)
    complaint = "is not positive, so the section reaches the centre of the arc."
    read.require("Its inner radius", inner_radius, inner_radius, (1,), complaint, advice)
    return arc._replace(EIz=arc.section.EA * radius**2 * (radius / neutral - 1), thick=True)


def warn_if_thick(nodes: Mapping[str, Node], arc: Member) -> None:
    if arc.section is None:
        return
    with suppress(EnergyMethodsError):  # a section that does not say how deep it is
        profile = SectionGeometry(arc.section)
        share = sympy.cancel((profile.face(1) - profile.face(-1)) / radius_of(nodes, arc))
        if share.is_number and share > sympy.Rational(1, 5):
            warn(
                f"The section of {arc.name} is deeper than a fifth of its radius, so the "
                "theory of slender arcs is in error by some per cent.",
                advice="Give the arc `thick=True`.",
            )
