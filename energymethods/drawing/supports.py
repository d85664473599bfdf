"""The usual signs for supports, springs, foundations and hinges."""

import cmath
from collections import Counter, defaultdict

import sympy

from energymethods.algebra.units.dimensions import FORCE, LENGTH, MASS, MOMENT, NUMBER, STRESS
from energymethods.drawing.canvas import Canvas, apart, flat, unit
from energymethods.drawing.quantities import as_given
from energymethods.model.parts.laws import Law
from energymethods.model.parts.records import GUIDE, MOTIONS, Restraint, Support
from energymethods.model.structure.description import active_components
from energymethods.model.validation.whole_model import end_joints
from energymethods.report.content.figures import RED, Point, Prose

_AXES = (flat((1, 0, 0)), flat((0, 1, 0)), unit(flat((0, 0, 1))))

_WAYS = {"ux": (" right", " left"), "uy": (" up", " down"), "rz": (" anticlockwise", " clockwise")}


def draw_supports(canvas: Canvas, labelled: bool = True) -> None:
    with canvas.labelling(labelled):
        _draw_supports(canvas)


def _draw_supports(canvas: Canvas) -> None:
    structure = canvas.structure
    for support in structure.supports:
        if support.kind != GUIDE and support.node in canvas.shown:
            _support(canvas, support)
    _springs(canvas)
    for foundation in structure.foundations:
        line = canvas.lines[foundation.on]
        start = canvas.on(foundation.on, 0)
        end = canvas.on(foundation.on, line.end)
        down = -unit(flat(line.at(0).y))
        count = max(2, round(abs(end - start) / 0.55))
        for step in range(count):
            top = start + (end - start) * (step + 0.5) / count
            _zigzag(canvas, top, top + 0.5 * down, 0.07)
        _ground(canvas, (start + end) / 2 + 0.5 * down, down, abs(end - start) / 2)
        canvas.label(
            end + 0.3 * down,
            *as_given(structure, foundation.ky or foundation.kx, STRESS),
            side=end - start,
        )
    for constraint in (c for c in structure.constraints if (str(c), 0) not in canvas.released):
        ends = [
            canvas.nodes[node] for node in dict.fromkeys(term.node for term in constraint.terms)
        ]
        if len(ends) > 1:
            canvas.stroke("tie", *(ends[:1] + [at - 0.35j for at in ends] + ends[-1:]))
        middle = sum(ends) / len(ends) - 0.35j
        canvas.label(
            middle, f"{constraint} = ", *as_given(structure, constraint.value, None), side=-1j
        )


def _springs(canvas: Canvas) -> None:
    grounded = defaultdict[tuple[str, int], list[Prose]](list)
    for number, spring in enumerate(canvas.structure.springs):
        at = canvas.nodes[spring.node]
        for index, stiffness in spring.stiffnesses().items():
            dimension = MOMENT if index > 2 else FORCE / LENGTH
            name = (
                (stiffness.formula,)
                if isinstance(stiffness, Law)
                else as_given(canvas.structure, stiffness, dimension)
            )
            is_released = spring.to is None and (spring.node, index) in canvas.released
            if is_released or spring.node not in canvas.shown:
                continue
            if index > 2:
                _coil(canvas, at, name, is_grounded=spring.to is None)
            elif spring.to is None:
                grounded[spring.node, index].append(name)
            else:
                end = canvas.nodes[spring.to]
                aside = canvas.aside(number)
                end = end if abs(end - at) > 0.1 else at + _roomier(canvas, at, -_AXES[index]) / 2
                _spring(canvas, at + aside, end + aside, name, aside)
    for (node, index), names in grounded.items():
        at = canvas.nodes[node]
        way = _roomier(canvas, at, -_AXES[index])
        asides = [apart(number, len(names), way) for number in range(len(names))]
        for name, aside in zip(names, asides, strict=True):
            _spring(canvas, at + aside, at + aside + way, name, aside)
        if len(names) > 1:
            canvas.stroke("bar", at + asides[0], at + asides[-1])
        _ground(canvas, at + way, way, 0.26 + abs(asides[0]))


def _spring(canvas: Canvas, start: Point, end: Point, name: Prose, aside: Point) -> None:
    side = unit(aside) or 1j * unit(end - start)
    _zigzag(canvas, start, end)
    canvas.label((start + end) / 2 + 0.14 * side, *name, side=side)


def draw_joints(canvas: Canvas, labelled: bool = True) -> None:
    structure = canvas.structure
    radius = 0.06 if len(canvas.nodes) < 40 else 0.025
    beams = Counter(
        n for m in structure.members.values() if m.kind != "bar" for n in (m.start, m.end)
    )
    solid = (s for s in structure.supports if s.gap is None and s.kind != GUIDE)
    pins = {s.node for s in solid if {r.turns for r in _held(canvas, s)} == {False}}
    hinges = {hinge.node for hinge in structure.hinges}
    for name, at in canvas.nodes.items():
        if name not in canvas.shown:
            continue
        if name in hinges or (name in pins and beams[name] == 1) or name not in beams:
            canvas.dot(at, radius)
        elif len(canvas.nodes) < 40:
            canvas.dot(at, 0.035, filled=True)
    ends: dict[tuple[str, str], dict[str, list[sympy.Expr]]] = {
        (m.name, n): {}
        for m in structure.members.values()
        if m.kind == "bar"
        for n in (m.start, m.end)
        if n in beams
    }
    for (member, node), joint in (ends | end_joints(structure)).items():
        if node not in canvas.shown:
            continue
        line = canvas.lines[member]
        inward = unit(
            canvas.on(member, line.end * (0.01 if node == line.member.start else 0.99))
            - canvas.nodes[node]
        )
        at = canvas.nodes[node] + canvas.aside(member) + 0.13 * inward
        if springs := [k for sizes in joint.values() for k in sizes]:
            _coil(
                canvas,
                at + 0.1 * inward,
                as_given(structure, springs[0], MOMENT),
                is_grounded=False,
            )
        elif joint.keys() & {"N", "Vy", "Vz"}:
            canvas.stroke("thin", at + 0.16j * inward, at - 0.16j * inward)
            canvas.stroke("thin", at + (0.08 + 0.16j) * inward, at + (0.08 - 0.16j) * inward)
        elif node not in hinges:
            canvas.dot(at, radius)
    for point in structure.masses:
        canvas.dot(canvas.nodes[point.node], 0.13, filled=True)
        if labelled:
            canvas.label(canvas.nodes[point.node] + 0.1j, *as_given(structure, point.mass, MASS))


def _roomier(canvas: Canvas, at: Point, way: Point) -> Point:
    return min((way, -way), key=lambda each: canvas.crowding(at + 0.3 * each, at + 0.8 * each))


def _held(canvas: Canvas, support: Support) -> list[Restraint]:
    def is_released(held: Restraint) -> bool:
        axes = (axis + 3 * held.turns for axis, part in enumerate(held.direction) if part != 0)
        return any((support.node, index) in canvas.released for index in axes)

    structure = canvas.structure
    left = [each for each in support.restraints(structure.is_spatial) if not is_released(each)]
    is_free_to_twist = active_components(structure) == (3,) and (support.node, 3) in canvas.released
    return [] if is_free_to_twist else left


def _support(canvas: Canvas, support: Support) -> None:
    at = canvas.nodes[support.node]
    held = _held(canvas, support)
    if not held:
        return
    shifts = [unit(flat(map(canvas.number, r.direction))) for r in held if not r.turns]
    is_clamped = any(r.turns for r in held)
    slides = len(shifts) < 2 + canvas.structure.is_spatial
    away = canvas.away_from_members(support.node) or _away_from_springs(canvas, support.node)
    if len(shifts) == 1:
        way = _roomier(canvas, at, -shifts[0])
    elif is_clamped:
        way = away
    else:  # under the joint, unless members are in the way
        way = 1j if away.imag > 0.6 else -1j
        way = min(
            (way, -1 if away.real < 0 else 1),
            key=lambda each: canvas.crowding(at + 0.3 * each, at + 0.5 * each),
        )
    depth = 0.0 if is_clamped else 0.36
    if support.gap is not None:
        way = -shifts[0]
        at += way * (0.07 if support.gap == 0 else 0.25)
        words = (
            ("only pushes",)
            if support.gap == 0
            else ("gap ", *as_given(canvas.structure, support.gap, LENGTH))
        )
        canvas.label(at + 0.15j * way, *words, side=1j * way)
    if is_clamped and slides:
        canvas.stroke("bar", at + 0.3j * way, at - 0.3j * way)
    elif not is_clamped:
        canvas.stroke("thin", at, at + (depth + 0.22j) * way, at + (depth - 0.22j) * way, at)
    if slides:
        for side in (0.12j, -0.12j):
            canvas.dot(at + (depth + 0.055 + side) * way, 0.055)
        depth += 0.11
    _ground(canvas, at + depth * way, way, 0.36)
    for name in (*MOTIONS, "settlement"):
        if (value := getattr(support, name)) not in (None, 0):
            size = as_given(
                canvas.structure,
                -value if value.could_extract_minus_sign() else value,
                NUMBER if name[0] == "r" else LENGTH,
            )
            canvas.label(
                at + (depth + 0.15) * way,
                "turns " if name[0] == "r" else "moves ",
                *size,
                _WAYS.get(name, ("", ""))[value.could_extract_minus_sign()],
                side=way,
                colour=RED,
            )


def _away_from_springs(canvas: Canvas, node: str) -> Point:
    """Return the side for a wall that only springs hang from. With none, it is below the node."""
    pairs = ((each.node, each.to) for each in canvas.structure.springs if each.to)
    others = [
        first if second == node else second for first, second in pairs if node in (first, second)
    ]
    return unit(sum(canvas.nodes[node] - canvas.nodes[other] for other in others)) or -1j


def _ground(canvas: Canvas, at: Point, way: Point, half: float) -> None:
    canvas.stroke("thin", at + 1j * half * way, at - 1j * half * way)
    count = max(2, round(half / 0.06))
    for step in range(count):
        top = at + 1j * way * half * (1 - 2 * step / count)
        canvas.stroke("faint", top, top + (0.13 - 0.12j) * way)


def _zigzag(canvas: Canvas, start: Point, end: Point, reach: float = 0.13) -> None:
    middle = (start + end) / 2
    across = 1j * reach * unit(end - start)
    along = unit(end - start) * min(abs(end - start), 1.8)
    teeth = (middle + along * (0.1 * n - 0.25) + across * (-1) ** n for n in range(6))
    canvas.stroke("thin", start, middle - 0.3 * along, *teeth, middle + 0.3 * along, end)


def _coil(canvas: Canvas, at: Point, name: Prose, is_grounded: bool) -> None:
    turns = [at + cmath.rect(0.3 * n / 42, cmath.pi * (n / 12 - 0.25)) for n in range(43)]
    canvas.stroke("thin", *turns)
    canvas.label(at + 0.25j, *name)
    if is_grounded:
        _ground(canvas, turns[-1], unit(turns[-1] - at), 0.14)
