"""Splits a beam-column at each point load that changes its axial force.

The stability functions hold only where the axial force is constant. So each piece becomes a member
of its own, and questions about the whole member are passed on to its pieces.
"""

from itertools import count, pairwise
from typing import Any, NamedTuple

import sympy

from energymethods.algebra.calculus.peaks import Stretch
from energymethods.algebra.core.exact import Exact, Field
from energymethods.algebra.core.substitution import substitute
from energymethods.algebra.names import substituted, x
from energymethods.algebra.signs.order import Undecided
from energymethods.errors import AssumptionError, ModelError
from energymethods.mechanics.assembly.assembly import Assembly
from energymethods.mechanics.members.axes import Axis
from energymethods.mechanics.members.loads import action_of
from energymethods.mechanics.stability.second_order import SecondOrderStatics
from energymethods.model.parts.records import Intensity, LineLoad, Load, Member, Node
from energymethods.model.questions.question import Quantity, Question
from energymethods.model.structure.checked import (
    CheckedStructure,
    variant_of,
)
from energymethods.model.structure.structure import Structure


class Piece(NamedTuple):
    """A new member, and where it starts and ends on the member that it is a part of."""

    name: str
    low: Exact
    high: Exact


class Split(NamedTuple):
    """The structure with the new members, and the pieces of each member that was split."""

    structure: CheckedStructure
    pieces: dict[str, list[Piece]]

    def on_one_piece(self, question: Question) -> Question:
        """Return a question at one place, as it is put to the piece that holds that place."""
        if question.terms:
            terms = tuple(
                (
                    substituted(factor, {"x": each.at}) if each.at else factor,
                    self.on_one_piece(each),
                )
                for factor, each in question.terms
            )
            return question._replace(terms=terms, quantity=terms[0][1].quantity, text=str(question))
        if question.place not in self.pieces:
            return question
        if question.at is None:
            raise ModelError(
                f"{question}: A load along {question.place} changes its axial force, so "
                "each part of the member has a curve of its own.",
                advice="Give a position, or put a node at that load.",
            )
        pieces = self.pieces[question.place]
        field = pieces[0].low.field
        at = field(question.at)
        piece = next((p for p in pieces[:-1] if field.order.compare(at, p.high) <= 0), pieces[-1])
        return _on(piece, question, question.at - field.express(piece.low))


def _on(piece: Piece, question: Question, at: sympy.Expr | None) -> Question:
    """Return a question of a member as the same question of one of its pieces."""
    shift = {"x": x + piece.low.field.express(piece.low)}
    terms = tuple((substituted(f, shift), _on(piece, each, at)) for f, each in question.terms)
    quantity = Quantity(question.quantity.component, piece.name, at)
    return question._replace(quantity=quantity, terms=terms)


def split_at_axial_loads(structure: CheckedStructure) -> Split:
    loaded = {load.on for load in structure.loads if load.at is not None}
    if not loaded:
        return Split(structure, {})
    assembly = Assembly(structure, exact_foundations=False)
    twin = structure.copy()
    pieces = {}
    for name in (name for name in structure.members if name in loaded):
        member = structure.members[name]
        is_founded = any(foundation.on == name for foundation in structure.foundations)
        if member.EIz is None or is_founded:
            continue
        axis = assembly.elements[name].axis
        try:
            if cuts := _cuts(structure, name, axis):
                pieces[name] = _split_member(twin, member, axis, cuts)
                twin.assumptions += _in_order([*cuts, axis.end])
        except Undecided as error:
            raise AssumptionError(
                f"The axial force of {name} changes at a load. {error.cause}", advice=error.advice
            ) from None
    return Split(variant_of(structure, twin), pieces)


def _cuts(structure: Structure, name: str, axis: Axis) -> list[Exact]:
    """Return the places inside a member at which a point load acts along it, in order."""
    field = axis.end.field
    loads = (load for load in structure.loads if load.on == name)
    axial = (load for load in loads if not action_of(field, load).along.dot(axis.chord).is_zero())
    places = field.order.sorted(axis.position(load.at) for load in axial)
    return [at for at in places if not (at.is_zero() or (at - axis.end).is_zero())]


def _in_order(places: list[Exact]) -> list[sympy.Rel]:
    """State the order of some places, which the member implied before it was split."""
    write = places[0].field.express
    pairs = (pair for pair in pairwise(places) if (pair[1] - pair[0]).symbols())
    return [sympy.Lt(write(low), write(high), evaluate=False) for low, high in pairs]


def _split_member(
    structure: Structure, member: Member, axis: Axis, cuts: list[Exact]
) -> list[Piece]:
    """Replace a member by its pieces, and share out all that acts on it."""
    field = axis.end.field
    start = structure.nodes[member.start]
    nodes = [member.start]
    for cut in cuts:
        name = _unused_name(structure, f"{member.name}_")
        offset = axis.point_at(cut)
        place = (field(start.x) + offset.x, field(start.y) + offset.y)
        structure.nodes[name] = Node(name, field.express(place[0]), field.express(place[1]), None)
        nodes.append(name)
    nodes.append(member.end)
    del structure.members[member.name]
    pieces = []
    for (first, last), (low, high) in zip(
        pairwise(nodes), pairwise([field.zero, *cuts, axis.end]), strict=True
    ):
        piece = Piece(_unused_name(structure, f"{member.name}."), low, high)
        sizes: dict[str, Any] = {
            label: _shifted(getattr(member, label), piece) for label in _VARYING
        }
        hinged = tuple(node for node in member.hinged if node in (first, last))
        structure.members[piece.name] = member._replace(
            name=piece.name, start=first, end=last, hinged=hinged, **sizes
        )
        pieces.append(piece)
    _share_out(structure, member, pieces, nodes)
    return pieces


_VARYING = ("EA", "EIy", "EIz", "GAs", "GJ", "mass")


def _unused_name(structure: Structure, stem: str) -> str:
    names = (f"{stem}{number}" for number in count(1))
    return next(n for n in names if n not in structure.nodes and n not in structure.members)


def _shifted(size: sympy.Expr | None, piece: Piece) -> sympy.Expr | None:
    """Write a function of the member's coordinate in the coordinate of a piece."""
    return size and substituted(size, {"x": x + piece.low.field.express(piece.low)})


def _share_out(structure: Structure, member: Member, pieces: list[Piece], nodes: list[str]) -> None:
    name = member.name
    field = pieces[0].low.field
    at_end = {member.start: pieces[0].name, member.end: pieces[-1].name}
    structure.releases = [
        each._replace(on=at_end[each.node]) if each.on == name else each
        for each in structure.releases
    ]
    structure.end_springs = [
        each._replace(on=at_end[each.node]) if each.on == name else each
        for each in structure.end_springs
    ]
    structure.loads = [
        _point_load(load, pieces, nodes) if load.on == name else load for load in structure.loads
    ]
    line_loads = [load for load in structure.line_loads if load.on == name]
    heats = [heat for heat in structure.temperatures if heat.on == name]
    misfits = [misfit for misfit in structure.misfits if misfit.on == name]
    structure.line_loads = [load for load in structure.line_loads if load.on != name]
    structure.temperatures = [heat for heat in structure.temperatures if heat.on != name]
    structure.misfits = [misfit for misfit in structure.misfits if misfit.on != name]
    length = pieces[-1].high
    for piece in pieces:
        parts = (_line_load(field, load, piece, length) for load in line_loads)
        structure.line_loads += [part for part in parts if part is not None]
        structure.temperatures += [
            heat._replace(
                on=piece.name,
                change=_shifted(heat.change, piece),
                gradient=_shifted(heat.gradient, piece),
            )
            for heat in heats
        ]
        share = field.express((piece.high - piece.low) / length)
        structure.misfits += [
            misfit._replace(on=piece.name, elongation=misfit.elongation * share)
            for misfit in misfits
        ]


def _point_load(load: Load, pieces: list[Piece], nodes: list[str]) -> Load:
    field = pieces[0].low.field
    at = field(load.at)
    for piece, node in zip(pieces[:-1], nodes[1:], strict=False):
        side = field.order.compare(at, piece.high)
        if side == 0:
            return load._replace(on=node, at=None)
        if side < 0:
            return load._replace(on=piece.name, at=field.express(at - piece.low))
    return load._replace(on=pieces[-1].name, at=field.express(at - pieces[-1].low))


def _line_load(field: Field, load: LineLoad, piece: Piece, length: Exact) -> LineLoad | None:
    """Return the part of a line load that lies on a piece, if any does."""
    first, last = map(field, load.over) if load.over else (field.zero, length)
    if (last - first).is_zero():
        return None
    start, end = field.order.sorted([first, last])
    low = field.order.sorted([start, piece.low])[-1]
    high = field.order.sorted([end, piece.high])[0]
    if field.order.compare(low, high) >= 0:
        return None

    def on_piece(size: Intensity) -> sympy.Expr:
        if isinstance(size, tuple):
            share = (x - field.express(first)) / field.express(last - first)
            size = size[0] + (size[1] - size[0]) * share
        return _shifted(size, piece)

    sizes = {name: on_piece(getattr(load, name)) for name in ("qx", "qy", "qz", "mx", "my", "mz")}
    over = (field.express(low - piece.low), field.express(high - piece.low))
    return load._replace(on=piece.name, over=over, **sizes)


class SplitStatics(SecondOrderStatics):
    """The second-order state, which takes questions about the members as the user gave them."""

    def __init__(self, structure: CheckedStructure) -> None:
        self._split = split_at_axial_loads(structure)
        super().__init__(self._split.structure)

    def answer(self, question: Question, to_draw: bool = False) -> sympy.Expr:
        if not any(each.place in self._split.pieces for each in question.basic):
            return super().answer(question, to_draw)
        if question.is_curve:
            return self._joined_curve(question)
        try:
            return super().answer(self._split.on_one_piece(question))
        except Undecided:  # the position may lie on any piece
            terms = question.terms or ((sympy.S.One, question),)
            return sympy.Add(*(self._at_open_position(*term) for term in terms))

    def _at_open_position(self, factor: sympy.Expr, question: Question) -> sympy.Expr:
        if question.at is None:
            return factor * self.answer(question)
        whole = question._replace(quantity=Quantity(question.quantity.component, question.place))
        return substituted(factor * self.answer(whole), {"x": question.at})

    def _joined_curve(self, question: Question) -> sympy.Expr:
        cases = []
        for piece in self._split.pieces[question.place]:
            write = piece.low.field.express
            curve = super().answer(_on(piece, question, None))
            own_x = next((symbol for symbol in curve.free_symbols if symbol.name == "x"), x)
            shifted = curve.xreplace({own_x: own_x - write(piece.low)})
            cases.append((shifted, sympy.Le(own_x, write(piece.high))))
        return sympy.Piecewise(*cases[:-1], (cases[-1][0], True))

    def stretches(self, question: Question) -> list[Stretch[Question]]:
        if question.place not in self._split.pieces:
            return super().stretches(question)
        found = []
        for piece in self._split.pieces[question.place]:
            start = self.field(piece.low.field.express(piece.low))
            for curve, place, low, high, _ in super().stretches(_on(piece, question, None)):
                shifted = substitute(curve, place, place - start)
                found.append(Stretch(shifted, place, low + start, high + start, question))
        return found
