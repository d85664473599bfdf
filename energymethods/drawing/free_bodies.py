"""The marks on a free body: a force at a point, and the tension side of a positive moment."""

from energymethods.algebra.names import substituted
from energymethods.drawing.canvas import Canvas, flat, unit
from energymethods.model.parts.records import IN_PLANE
from energymethods.model.structure.description import active_components
from energymethods.model.structure.structure import Structure


def is_level(structure: Structure) -> bool:
    """Tell whether every beam is horizontal and runs to the right, so that positive is sagging."""
    for member in structure.members.values():
        start = structure.nodes[member.start]
        end = structure.nodes[member.end]
        run = substituted(end.x - start.x, structure.symbols)
        if member.kind != "bar" and (not member.is_straight or start.y != end.y or run.is_negative):
            return False
    return True


def has_dashed_sides(structure: Structure) -> bool:
    return active_components(structure) == IN_PLANE and not is_level(structure)


def draw_tension_sides(canvas: Canvas) -> None:
    """Draw a dashed line on the side of each beam that a positive bending moment stretches."""
    for name, line in canvas.lines.items():
        if line.member.kind != "bar":
            places = canvas.stations(name, 0.12 * line.end, 0.88 * line.end)
            canvas.stroke(
                "tie", *(canvas.on(name, s) - 0.13 * unit(flat(line.at(s).y)) for s in places)
            )
