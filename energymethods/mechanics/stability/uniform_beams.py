"""The exact fundamental frequency of a uniform beam of one span, to set beside an estimate."""

import mpmath
import sympy

from energymethods.model.structure.structure import Structure

# For each pair of ends, the frequency equation in b = βL, and a value near its lowest root.
_EQUATIONS = {
    ("fixed", "free"): (lambda b: mpmath.cos(b) * mpmath.cosh(b) + 1, 1.9),
    ("fixed", "fixed"): (lambda b: mpmath.cos(b) * mpmath.cosh(b) - 1, 4.7),
    ("fixed", "pinned"): (lambda b: mpmath.tan(b) - mpmath.tanh(b), 3.9),
}


def squared_frequency(structure: Structure) -> sympy.Expr | None:
    """Return ω² = (βL)⁴ EI/(m L⁴), or None unless the structure is such a beam in bending alone."""
    extras = (
        structure.masses,
        structure.springs,
        structure.end_springs,
        structure.foundations,
        structure.releases,
        structure.hinges,
        structure._constraints,
    )
    if structure.is_spatial or len(structure.members) != 1 or any(extras):
        return None
    (beam,) = structure.members.values()
    start, end = (structure.nodes[name] for name in (beam.start, beam.end))
    is_plain = (
        beam.kind == "beam"
        and not beam.hinged
        and start.y == end.y
        and all(each in (None, sympy.oo) for each in (beam.EA, beam.GAs))
    )
    if not is_plain or not isinstance(beam.EIz, sympy.Expr) or beam.mass is None:
        return None
    if any(symbol.name == "x" for symbol in beam.EIz.free_symbols | beam.mass.free_symbols):
        return None
    first, second = sorted(_end(structure, name) for name in (beam.start, beam.end))
    if first == second == "pinned":
        root = sympy.pi
    elif (first, second) in _EQUATIONS:
        root = sympy.Float(mpmath.findroot(*_EQUATIONS[first, second]))
    else:
        return None
    return root**4 * beam.EIz / (beam.mass * (end.x - start.x) ** 4)


def _end(structure: Structure, node: str) -> str:
    held = [
        each
        for support in structure.supports
        if support.node == node
        for each in support.restraints(False)
    ]
    directions = {(each.turns, tuple(each.direction)) for each in held} - {(False, (1, 0, 0))}
    across, turning = (False, (0, 1, 0)), (True, (0, 0, 1))
    kinds = {
        frozenset(): "free",
        frozenset([across]): "pinned",
        frozenset([across, turning]): "fixed",
    }
    return kinds.get(frozenset(directions), "other")
