"""Where a member's coordinate ends, as an expression in the model's own values."""

from collections.abc import Mapping

import sympy

from energymethods.algebra.units.dimensions import LENGTH, NUMBER, Dimension
from energymethods.model.parts.records import Member, Node


def extent(nodes: Mapping[str, Node], member: Member) -> sympy.Expr:
    """Return the length of a straight member, the span of a parabola or the angle of an arc."""
    start, end = (sympy.Matrix(nodes[name].position) for name in (member.start, member.end))
    if member.center is None:
        x, y, z = end - start
        return sympy.sqrt(x**2 + z**2 + (y**2 if member.is_straight else 0))
    if start == end:
        return 2 * sympy.pi
    first, last = (point - sympy.Matrix(member.center) for point in (start, end))
    cross = first.cross(last)
    if member.normal:
        normal = sympy.Matrix(member.normal)
        sine = cross.dot(normal) / sympy.sqrt(normal.dot(normal))
    elif cross[0] == cross[1] == 0:
        sine = cross[2]
    else:
        leading = next(part for part in reversed(list(cross)) if part != 0)
        sine = sympy.sign(leading) * sympy.sqrt(cross.dot(cross))
    # tan((pi - angle)/2) = sin(angle)/(1 - cos(angle)), which holds for every angle up to a full
    # turn.
    versine = first.dot(first) - first.dot(last)
    return sympy.pi + 2 * sympy.atan((sine if member.clockwise else -sine) / versine)


def along(member: Member) -> Dimension:
    """Return the dimension of a member's coordinate."""
    return NUMBER if member.kind == "arc" else LENGTH
