"""Makes geometry that coincides to within rounding coincide exactly.

A user who computes coordinates with math.cos gets floats. Exact arithmetic takes a kink of 1e-16
between them for a fact, and turns a straight beam into a truss with huge forces. So each rounded
direction is given an exact one, which all members that are parallel or perpendicular to it share.
The nodes then move within their rounding to fit those directions, which is a linear problem. A
direction that nothing else shares is chosen to have a rational length, so that no long square root
enters the analysis.
"""

import math
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import combinations
from typing import TypeAlias

import sympy

from energymethods.algebra.names import names_in
from energymethods.algebra.numeric.floating import Numbers
from energymethods.algebra.numeric.sampling import draw_values
from energymethods.algebra.parsing.rounding import ROUNDING, is_rounded, short_number
from energymethods.model.parts.records import ZERO, Member, Triple
from energymethods.model.structure.checked import (
    AnyStructure,
    variant_of,
)
from energymethods.model.structure.structure import Structure

_Vector: TypeAlias = tuple[Fraction, ...]
_Coordinate: TypeAlias = tuple[str, int]  # a node and an axis
_ORIGIN: _Vector = (Fraction(0),) * 3


def has_rounded_geometry(structure: Structure) -> bool:
    vectors = [node.position for node in structure.nodes.values()]
    vectors += [support.normal for support in structure.supports if support.normal]
    for member in structure.members.values():
        vectors += [vector for vector in (member.center, member.normal, member.up) if vector]
    return any(is_rounded(*vector) for vector in vectors)


def aligned(structure: AnyStructure) -> AnyStructure:
    """Return a structure whose rounded coordinates, normals and forces fit each other exactly."""
    twin = structure.copy()
    directions = _Directions()
    layers = [_Layer(points, term) for term, points in _by_symbols(structure).items()]
    for layer in layers:
        layer.offer_exact_chords(directions)
    for support in structure.supports:
        if support.normal and not is_rounded(*support.normal):
            directions.known += _terms(support.normal).values()
    for layer in layers:
        layer.fit([(m.start, m.end) for m in structure.members.values()], directions)
    for name, node in structure.nodes.items():
        x, y, z = _joined({layer.term: layer.points[name] for layer in layers})
        if is_rounded(*node.position):
            twin.nodes[name] = node._replace(x=x, y=y, z=None if node.z is None else z)
    for name, member in structure.members.items():
        twin.members[name] = _on_one_circle(twin, member) if member.center else member
        if member.up:
            twin.members[name] = member._replace(up=directions.aligned(member.up))
    for number, support in enumerate(structure.supports):
        if support.normal:
            twin.supports[number] = support._replace(normal=directions.aligned(support.normal))
        elif support.ux is not None and support.uy is not None and support.uz is None:
            ux, uy, _ = directions.aligned((support.ux, support.uy, ZERO))
            twin.supports[number] = support._replace(ux=ux, uy=uy)
    for number, load in enumerate(structure.loads):
        force, couple = (directions.aligned(v) for v in (load.components[:3], load.components[3:]))
        twin.loads[number] = type(load)(load.on, load.at, *force, *couple)
    return variant_of(structure, twin)


class _Directions:
    """The exact directions that have been met."""

    def __init__(self) -> None:
        self.known: list[_Vector] = [tuple(Fraction(i == j) for i in range(3)) for j in range(3)]

    def near(self, vector: _Vector, noise: float) -> _Vector | None:
        """Return a direction along or square to a known one, that a vector has to within noise."""
        for x, y, z in self.known:
            for direction in [(x, y, z), (-y, x, z)] if not z else [(x, y, z)]:
                if _sine_times_length(vector, direction) <= noise:
                    return direction
        return None

    def new(self, vector: _Vector, noise: float) -> _Vector:
        """Return a direction of short slopes if a vector has one, and else of rational length."""
        largest = max(vector, key=abs)
        direction = tuple((part / largest).limit_denominator(1000) for part in vector)
        if _sine_times_length(vector, direction) > noise:
            direction = _of_unit_length(vector)
        self.known.append(direction)
        return direction

    def aligned(self, given: Sequence[sympy.Expr]) -> Triple:
        """Project a rounded vector onto the direction that it nearly has, if there is one."""
        if not is_rounded(*given):
            return given[0], given[1], given[2]
        terms = _terms(given)
        for term, vector in terms.items():
            if direction := self.near(vector, 10 * ROUNDING * _length(vector)):
                share = _dot(vector, direction) / _dot(direction, direction)
                terms[term] = tuple(share * part for part in direction)
        return _joined(terms)


class _Layer:
    """The numeric factors of one product of symbols, such as L, in the coordinates of the nodes.

    A coordinate such as 0.866 L + 0.5 h belongs to two layers, and each layer is fitted separately.
    """

    def __init__(self, points: dict[str, _Vector], term: sympy.Expr) -> None:
        self.points = points
        self.term = term
        self.noise = ROUNDING * max(map(_length, points.values()))
        self._rounded = {
            (name, axis)
            for name, point in points.items()
            for axis, part in enumerate(point)
            if is_rounded(sympy.Rational(part))
        }
        self._movable = {name for name, _ in self._rounded}
        self._solved: dict[_Coordinate, tuple[dict[_Coordinate, Fraction], Fraction]] = {}

    def chord(self, start: str, end: str) -> _Vector:
        return tuple(b - a for a, b in zip(self.points[start], self.points[end], strict=True))

    def offer_exact_chords(self, directions: _Directions) -> None:
        """Nodes that are exact cannot move, so a line through two of them must be kept as it is."""
        exact = [name for name in self.points if name not in self._movable]
        for pair in combinations(exact, 2) if self._movable else ():
            if any(chord := self.chord(*pair)) and not directions.near(chord, 0):
                directions.known.append(chord)

    def fit(self, members: list[tuple[str, str]], directions: _Directions) -> None:
        """Move the nodes to fit exact directions and lengths.

        The conditions are imposed in order of importance, for as long as the nodes are free to
        move: shared directions first, then directions of single members, and then short lengths.
        """
        pairs = [pair for pair in members if self._movable.intersection(pair)]
        pairs.sort(key=lambda pair: -_length(self.chord(*pair)))  # the longest is the surest
        given = len(directions.known)
        along = {}
        for pair in pairs:
            chord = self.chord(*pair)
            if _length(chord) <= self.noise:
                for axis in directions.known[:3]:
                    self._impose(pair, axis, Fraction(0), is_needed=True)
            else:
                near = directions.near(chord, self.noise)
                along[pair] = near or directions.new(chord, self.noise)
        taken = list(along.values())
        lone = [
            d for d in directions.known[given:] if taken.count(d) == 1 and _square(d) not in taken
        ]
        for pair, direction in sorted(along.items(), key=lambda item: item[1] in lone):
            for across in _across(direction):
                self._impose(pair, across, Fraction(0), is_needed=direction not in lone)
        for pair, direction in along.items():
            share = _dot(self.chord(*pair), direction) / _dot(direction, direction)
            if short := short_number(float(share), self.noise / _length(self.chord(*pair))):
                self._impose(pair, direction, short * _dot(direction, direction), is_needed=False)
        self._move()

    def _impose(
        self, pair: tuple[str, str], weights: _Vector, value: Fraction, is_needed: bool
    ) -> None:
        """Make a chord's product with a vector exact, unless earlier equations decide it."""
        scale = max(map(abs, weights))
        miss = (value - _dot(self.chord(*pair), weights)) / scale
        row = {
            (node, axis): sign * weight / scale
            for node, sign in zip(pair, (-1, 1), strict=True)
            for axis, weight in enumerate(weights)
            if weight and node in self._movable
        }
        for pivot, (earlier, its_miss) in self._solved.items():
            if factor := row.pop(pivot, 0):
                miss -= factor * its_miss
                row |= {key: row.get(key, 0) - factor * entry for key, entry in earlier.items()}
        firm = [key for key, entry in row.items() if abs(entry) > 1e-3]
        choices = [key for key in firm if key in self._rounded] or (firm if is_needed else [])
        if choices:
            pivot = max(choices, key=lambda key: abs(row[key]))
            size = row.pop(pivot)
            self._solved[pivot] = {key: e / size for key, e in row.items() if e}, miss / size

    def _move(self) -> None:
        """Solve the imposed equations by back-substitution, and move the nodes if the moves are
        tiny.
        """
        moves: dict[_Coordinate, Fraction] = {}
        for pivot, (row, miss) in reversed(self._solved.items()):
            moves[pivot] = miss - sum(entry * moves.get(key, 0) for key, entry in row.items())
        if all(abs(move) <= 100 * self.noise for move in moves.values()):
            for name, point in self.points.items():
                self.points[name] = tuple(p + moves.get((name, i), 0) for i, p in enumerate(point))


def _on_one_circle(structure: Structure, arc: Member) -> Member:
    """Move a centre within its rounding, onto the plane that halves the chord."""
    start, end = (sympy.Matrix(structure.nodes[name].position) for name in (arc.start, arc.end))
    centre = sympy.Matrix(arc.center)
    chord = end - start
    offset = centre - (start + end) / 2
    if not is_rounded(*start, *end, *centre, *(arc.normal or ())):
        return arc
    number = Numbers(draw_values(names_in(*chord, *offset), []))
    size = max(abs(number(part)) for part in (*start, *end, *centre))
    length = math.sqrt(number(chord.dot(chord)))
    if length <= ROUNDING * size or abs(number(offset.dot(chord))) > 10 * ROUNDING * size * length:
        return arc
    offset = (offset - chord * offset.dot(chord) / chord.dot(chord)).applyfunc(sympy.cancel)
    across = sympy.Matrix([-chord[1], chord[0], 0])
    if math.sqrt(number(offset.dot(offset))) <= ROUNDING * size:
        offset = sympy.zeros(3, 1)
    elif chord[2] == offset[2] == 0:
        lean = sympy.cancel(offset.dot(across) / across.dot(across))
        if lean.is_Rational:
            spoke = (Fraction(1, 2), Fraction(lean.p, lean.q), Fraction(0))
            half, rise, _ = _Directions().new(spoke, ROUNDING * size / length)
            offset = across * sympy.Rational(rise / half / 2) if half else offset
    x, y, z = (start + end) / 2 + offset
    return arc._replace(center=(x, y, z), normal=_square_to(arc.normal, [chord, offset], number))


def _square_to(given: Triple | None, vectors: list[sympy.Matrix], number: Numbers) -> Triple | None:
    """Make a rounded normal exactly perpendicular to some vectors, if it nearly is."""
    if given is None or names_in(*given):
        return given
    normal = sympy.Matrix(given)
    for vector in (vector for vector in vectors if any(vector)):
        part = vector * normal.dot(vector) / vector.dot(vector)
        if number(part.dot(part) / normal.dot(normal)) < (10 * ROUNDING) ** 2:
            normal = (normal - part).applyfunc(sympy.cancel)
    return normal[0], normal[1], normal[2]


def _terms(vector: Sequence[sympy.Expr]) -> dict[sympy.Expr, _Vector]:
    """Write a vector as vectors of numbers, each times a product of symbols."""
    parts = [sympy.expand(part).as_coefficients_dict() for part in vector]
    found = {
        term: tuple(Fraction(str(part.get(term, 0))) for part in parts)
        for term in dict.fromkeys(term for part in parts for term in part)
    }
    return {term: numbers for term, numbers in found.items() if any(numbers)}


def _joined(terms: dict[sympy.Expr, _Vector]) -> Triple:
    x, y, z = (
        sympy.Add(*(sympy.Rational(vector[axis]) * term for term, vector in terms.items()))
        for axis in range(3)
    )
    return x, y, z


def _by_symbols(structure: Structure) -> dict[sympy.Expr, dict[str, _Vector]]:
    nodes = {name: _terms(node.position) for name, node in structure.nodes.items()}
    return {
        term: {name: terms.get(term, _ORIGIN) for name, terms in nodes.items()}
        for term in dict.fromkeys(term for terms in nodes.values() for term in terms)
    }


def _of_unit_length(vector: _Vector) -> _Vector:
    """Return a rational point of the unit sphere, by stereographic projection."""
    pole = max(range(3), key=lambda axis: abs(vector[axis]))
    length = Fraction(_length(vector))
    halves = [(part / (length + abs(vector[pole]))).limit_denominator(10**8) for part in vector]
    halves[pole] = Fraction(0)
    square = _dot(halves, halves)
    unit = [2 * half / (1 + square) for half in halves]
    unit[pole] = (1 - square) / (1 + square) * (1 if vector[pole] > 0 else -1)
    return tuple(unit)


def _across(direction: _Vector) -> Iterator[_Vector]:
    """Yield two vectors that are square to a direction."""
    pole = max(range(3), key=lambda axis: abs(direction[axis]))
    for other in {0, 1, 2} - {pole}:
        parts = {pole: -direction[other], other: direction[pole]}
        yield tuple(parts.get(axis, Fraction(0)) for axis in range(3))


def _square(direction: _Vector) -> _Vector:
    return -direction[1], direction[0], direction[2]


def _dot(first: Sequence[Fraction], second: Sequence[Fraction]) -> Fraction:
    return sum((a * b for a, b in zip(first, second, strict=True)), Fraction(0))


def _length(vector: _Vector) -> float:
    return math.hypot(*vector)


def _sine_times_length(vector: _Vector, direction: _Vector) -> float:
    a, b, c = map(float, vector)
    x, y, z = map(float, direction)
    return math.hypot(b * z - c * y, c * x - a * z, a * y - b * x) / math.hypot(x, y, z)
