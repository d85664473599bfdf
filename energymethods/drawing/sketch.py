"""A textbook's sketch of a structure, with symbolic labels. It needs no numbers from the user."""

from collections.abc import Mapping, Sequence
from itertools import pairwise

import sympy

from energymethods.algebra.names import substituted
from energymethods.algebra.numeric.floating import Numbers
from energymethods.algebra.parsing.values import Values
from energymethods.algebra.units.dimensions import LENGTH
from energymethods.drawing.canvas import Canvas, flat, unit
from energymethods.drawing.free_bodies import draw_tension_sides
from energymethods.drawing.loads import draw_loads
from energymethods.drawing.quantities import as_given
from energymethods.drawing.supports import draw_joints, draw_supports
from energymethods.model.parts.laws import Law
from energymethods.model.parts.records import IN_SPACE, Member
from energymethods.model.parts.symbol_register import GEOMETRY
from energymethods.model.structure.description import active_components, register_of
from energymethods.model.structure.structure import Structure
from energymethods.model.variants.samples import sample_values
from energymethods.report.content.figures import RED, Figure, Point, Prose

_MOST_LABELS = 30  # of one kind: more would hide the structure
_MOST_OPERATIONS = 25  # operations in a label


def sketch(
    structure: Structure,
    values: Values | None = None,
    with_tension_sides: bool = False,
    notes: Mapping[str, Prose] | None = None,
) -> Figure:
    """Draw a structure with its loads and dimensions, and with any `notes` above their nodes."""
    canvas = Canvas(structure, Numbers(values_to_draw(structure, values)))
    draw_frame(canvas)
    if with_tension_sides:
        draw_tension_sides(canvas)
    draw_loads(canvas)
    for node, words in (notes or {}).items():
        canvas.label(canvas.nodes[node] + 1.5j, *words, colour=RED)
    name_nodes(canvas)
    _name_rigidities(canvas)
    if active_components(structure) == IN_SPACE:
        _lengths_and_axes(canvas)
    else:
        _dimensions(canvas)
    return canvas.figure()


def values_to_draw(
    structure: Structure, values: Values | None, positions: Sequence[tuple[str, sympy.Expr]] = ()
) -> dict[str, sympy.Expr]:
    """Of a few sets of sample values, return the one whose proportions suit a page best."""

    def misfit(drawn: dict[str, sympy.Expr]) -> float:
        number = Numbers(drawn)
        places = [flat(map(number, node.position)) for node in structure.nodes.values()]
        width, height = (
            max(axis) - min(axis) for axis in ([p.real for p in places], [p.imag for p in places])
        )
        return abs(height / (width or 1) - 0.5)

    is_shaped = len(register_of(structure).with_role(GEOMETRY)) > 1 and any(
        n.y != 0 for n in structure.nodes.values()
    )
    return min(
        (
            sample_values(structure, values, positions, seed)
            for seed in range(5 if is_shaped else 1)
        ),
        key=misfit,
    )


def draw_frame(canvas: Canvas, labelled: bool = True) -> None:
    """Draw the members, supports and joints."""
    draw_members(canvas)
    draw_supports(canvas, labelled)
    draw_joints(canvas, labelled)


def draw_members(canvas: Canvas) -> None:
    for name, span in canvas.spans.items():
        places = canvas.stations(name, *span)
        canvas.stroke(_style(canvas.lines[name].member), *(canvas.on(name, s) for s in places))
    for ends, parts in canvas.side_by_side.items():
        for at in (canvas.nodes[node] for node in ends if node in canvas.shown):
            canvas.stroke("bar", at + canvas.aside(parts[0]), at + canvas.aside(parts[-1]))


def _style(member: Member) -> str:
    if member.kind == "bar":
        return "cable" if member.only else "bar"
    return "rigid" if member.is_rigid else "beam"


def name_nodes(canvas: Canvas) -> None:
    for name, at in canvas.nodes.items() if len(canvas.nodes) <= _MOST_LABELS else ():
        if name in canvas.shown:
            canvas.label(at, name, side=canvas.away_from_members(name))


def _name_rigidities(canvas: Canvas) -> None:
    """Label the members with their symbolic rigidities, unless all have the same."""
    kinds = {tuple(line.member.rigidities().items()) for line in canvas.lines.values()}
    for line in (
        canvas.lines.values()
        if len(canvas.lines) <= 6 and (len(kinds) > 1 or len(canvas.lines) == 1)
        else ()
    ):
        given = dict.fromkeys(reversed(line.member.rigidities().values()))
        shown = [
            r
            for r in given
            if not isinstance(r, Law) and not r.is_number and r.count_ops() < _MOST_OPERATIONS
        ][:2]
        text = [part for rigidity in shown for part in (", ", rigidity)][1:]
        if text and line.member.section is None:
            side = -1j * flat(line.at(0.42 * line.end).x)
            canvas.label(canvas.on(line.member.name, 0.42 * line.end), *text, side=side)


def _dimensions(canvas: Canvas) -> None:
    structure = canvas.structure
    marks = [node.position[:2] for node in structure.nodes.values()]
    placed = [(load.on, load.at) for load in structure.loads if load.at is not None]
    for name, at in placed + [(q.on, end) for q in structure.line_loads for end in q.over or ()]:
        member = structure.members[name]
        start = structure.nodes[member.start]
        along = flat(canvas.lines[name].at(0).x)
        if member.is_straight and abs(along.real * along.imag) < 1e-12:
            marks.append((start.x + round(along.real) * at, start.y + round(along.imag) * at))
    for name, line in canvas.lines.items():
        member = line.member
        middle = canvas.on(name, line.end / 2)
        if member.rise is not None:
            _measure(
                canvas, (canvas.on(name, 0) + canvas.on(name, line.end)) / 2, middle, member.rise, 1
            )
        elif member.center is not None and member.center not in (
            m.center for m in list(structure.members.values())[: list(canvas.lines).index(name)]
        ):
            spoke = sympy.Matrix(structure.nodes[member.start].position) - sympy.Matrix(
                member.center
            )
            x, y, z = map(canvas.number, member.center)
            canvas.stroke("arrow", canvas.at((x, y, z)), canvas.on(name, 0.3 * line.end))
            canvas.label(
                (canvas.at((x, y, z)) + canvas.on(name, 0.3 * line.end)) / 2,
                *as_given(canvas.structure, length_of(spoke), LENGTH),
            )
    corner = canvas.corner() - (1.0 + 0.75j)
    for axis, way in enumerate((1, 1j)):
        stops = sorted({round(canvas.number(m[axis]), 9): m[axis] for m in marks}.items())
        for (low, first), (high, last) in (
            pairwise(stops) if len(stops) <= 12 else pairwise((stops[0], stops[-1]))
        ):
            ends = [canvas.at((place, place, 0.0)) for place in (low, high)]
            ends = [
                complex(corner.real, end.imag) if axis else complex(end.real, corner.imag)
                for end in ends
            ]
            size = sympy.expand(substituted(last - first, structure.symbols))
            _measure(canvas, ends[0], ends[1], size, -1j / way)


def _measure(canvas: Canvas, start: Point, end: Point, size: sympy.Expr, side: Point) -> None:
    canvas.stroke("faint", start, end)
    for tip in (start, end):
        canvas.stroke("faint", tip - 0.08j * unit(end - start), tip + 0.08j * unit(end - start))
    if size.count_ops() < _MOST_OPERATIONS:
        canvas.label((start + end) / 2, *as_given(canvas.structure, size, LENGTH), side=side)


def length_of(vector: sympy.Matrix) -> sympy.Expr:
    square = vector.dot(vector)
    square = sympy.trigsimp(square) if square.has(sympy.sin, sympy.cos) else sympy.factor(square)
    return sympy.sqrt(square).replace(sympy.Abs, lambda size: size)


def _lengths_and_axes(canvas: Canvas) -> None:
    nodes = canvas.structure.nodes
    for name, line in canvas.lines.items() if len(canvas.lines) <= 6 else ():
        member = line.member
        chord = sympy.Matrix(member.center or nodes[member.end].position) - sympy.Matrix(
            nodes[member.start].position
        )
        if member.rise is None and (size := length_of(chord)).count_ops() < _MOST_OPERATIONS:
            words = "length " if member.is_straight else "radius "
            canvas.label(
                canvas.on(name, line.end / 2),
                words,
                *as_given(canvas.structure, size, LENGTH),
                side=1j * flat(line.at(line.end / 2).x),
            )
    origin = canvas.corner() - 1.2
    for letter, axis in zip("xyz", ((1, 0, 0), (0, 1, 0), (0, 0, 1)), strict=True):
        canvas.stroke("arrow", origin, origin + 0.6 * unit(flat(axis)))
        canvas.label(origin + 0.6 * unit(flat(axis)), sympy.Symbol(letter), side=flat(axis))
