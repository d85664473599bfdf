"""Reads a question, and checks it against a structure."""

import re
from collections.abc import Iterable, Iterator

import sympy

from energymethods.algebra.names import composed_name, name_of, names_in, substituted
from energymethods.algebra.parsing.parser import FUNCTIONS, IN_PIECES, parse
from energymethods.algebra.parsing.values import expression
from energymethods.algebra.units import dimensions
from energymethods.algebra.units.quantities import holds_unit
from energymethods.algebra.units.quantities import quantity as read_quantity
from energymethods.errors import ModelError, excerpt, listing, suggestion
from energymethods.model.parts.extents import along
from energymethods.model.parts.records import REACTIONS
from energymethods.model.questions.compound_questions import (
    ELONGATION,
    STRESSES,
    elongation,
    stress,
    stresses_of,
)
from energymethods.model.questions.question import (
    DISPLACEMENT,
    FORCE,
    REACTION,
    Quantity,
    Question,
    QuestionLike,
    Questions,
    components,
    position_as_typed,
    supported_nodes,
)
from energymethods.model.questions.slips import warn_of_slips
from energymethods.model.structure.description import arguments_for, end_named, register_of
from energymethods.model.structure.structure import Structure

_CALL = re.compile(r"([^\W\d]\w*)\s*\(")


def resolve(
    structure: Structure, question: QuestionLike | Question, with_values: Iterable[str] = ()
) -> Question:
    """Check a question against a structure. `with_values` names symbols that come with numbers."""
    if isinstance(question, Question):
        return question
    asked = _resolved(structure, question)
    warn_of_slips(structure, asked, with_values)
    return asked


def _resolved(structure: Structure, question: QuestionLike) -> Question:
    if isinstance(question, Quantity):
        return _single(structure, question)
    calls = list(_calls(composed_name(question))) if isinstance(question, str) else []
    if not calls:
        raise ModelError(
            f"{excerpt(repr(question))} is not a question.",
            advice='Write a question such as "uy(B)" or "M(AB, L/2)".',
        )
    text = composed_name(question)
    component, _, inside = text.removesuffix(")").partition("(")
    is_one_place = inside.strip() in structure.nodes or inside.strip() in structure.members
    if calls == [text] or (is_one_place and component.strip().isidentifier()):
        return _single(structure, _parsed(structure, component, inside.strip()))
    return _combination(structure, text, calls)


def question_list(questions: Questions, what: str) -> list[QuestionLike | Question]:
    """Accept one question or several."""
    if isinstance(questions, str | Quantity | Question):
        return [questions]
    if not hasattr(questions, "__iter__"):
        raise ModelError(
            f"{what} must be a list of questions.", advice='Write a list such as ["uy(B)"].'
        )
    return list(questions)


def whole_curves(structure: Structure, question: Questions) -> list[Question]:
    """Accept a curve, a list of them, or a bare component for all members."""
    if isinstance(question, str) and "(" not in question:
        question = [Quantity(question, member) for member in structure.members]
    questions = [resolve(structure, each) for each in question_list(question, "the question")]
    if not questions or not all(asked.is_curve for asked in questions):
        raise ModelError(
            "Extremes and zeros are found along whole members.",
            advice='Ask for a curve such as "M(AB)", or for "M" on all members.',
        )
    return questions


def _calls(text: str) -> Iterator[str]:
    """Yield each name with its brackets, unless it is a function of mathematics."""
    start = 0
    while found := _CALL.search(text, start):
        start = found.end()
        depth = 1
        if found[1] in FUNCTIONS or found[1] in IN_PIECES:
            continue
        while depth and start < len(text):
            depth += {"(": 1, ")": -1}.get(text[start], 0)
            start += 1
        if not depth:
            yield text[found.start() : start]


def _parsed(structure: Structure, component: str, inside: str) -> Quantity:
    """Split what stands in the brackets into a place and a position. A name may hold a comma."""
    is_a_name = inside in structure.nodes or inside in structure.members
    if is_a_name or "," not in inside or component.strip().lower() == ELONGATION:
        return Quantity(component, inside)
    whole, _, last = inside.rpartition(",")
    place, at = (whole, last) if whole.strip() in structure.members else inside.split(",", 1)
    is_named = place.strip() in structure.members and not at.strip().isidentifier()
    end = end_named(structure, place.strip(), at) if is_named and at.strip()[:1].isalpha() else None
    return Quantity(component, place, at.strip() if end is None else end)


def _single(structure: Structure, typed: Quantity) -> Question:
    """Check a question for one component at one place."""
    key = typed.component.strip().lower()
    place = typed.place
    if key == ELONGATION:
        return _change_of_distance(structure, typed)
    member = structure.members.get(place)
    springs = register_of(structure).springs
    if member is None and place not in structure.nodes and place not in springs:
        hint = suggestion(place, [*structure.nodes, *structure.members, *springs])
        raise ModelError(
            f"{excerpt(typed)}: There is no node or member {excerpt(place)!r}.", advice=hint
        )
    if member and not structure.is_spatial:
        key = {"vy": "v", "mz": "m"}.get(key, key)
    offered = _offered(structure, place)
    component = next((name for name in offered if name.lower() == key), None)
    if component is None:
        holder = "member" if member else "spring" if place in springs else "node"
        advice = "." if holder != "node" else '. Ask a member for an internal force, as in "N(AB)".'
        raise ModelError(
            f"{excerpt(typed)}: A {holder} of this structure has no {excerpt(typed.component)}.",
            advice=f"Ask for one of {listing(offered, 18)}{advice}",
        )
    kind, index = offered[component]
    if kind == REACTION and place not in springs and place not in supported_nodes(structure):
        raise ModelError(
            f"{excerpt(typed)}: {place} has no support and no spring to the ground, so it "
            "has no reaction.",
            advice=f"The supported nodes are {listing(supported_nodes(structure)) or 'none'}.",
        )
    asked = Quantity(component, place, _position(structure, typed))
    if component in STRESSES:
        return stress(structure, asked)
    return Question(asked, kind, index, member is not None)


def _offered(structure: Structure, place: str) -> dict[str, tuple[str, int]]:
    """Return the kind and the index of each component that can be asked at a place."""
    kinds = [DISPLACEMENT, FORCE if place in structure.members else REACTION]
    if place not in structure.nodes and place not in structure.members:
        return {REACTIONS[i]: (REACTION, i) for i in components(structure, REACTION).values()}
    found = {name: (kind, i) for kind in kinds for name, i in components(structure, kind).items()}
    return found | dict.fromkeys(stresses_of(structure) if FORCE in kinds else (), (FORCE, 0))


def _position(structure: Structure, typed: Quantity) -> sympy.Expr | None:
    at: sympy.Expr = typed.at
    if at is None:
        return None
    member = structure.members.get(typed.place)
    if member is None:
        raise ModelError(
            f"{excerpt(typed)}: {typed.place} is a node, which has no positions along it.",
            advice="Leave the position out.",
        )
    given = position_as_typed(typed)
    if holds_unit(given):
        at = _measured(structure, typed, given, along(member))
    if at.is_Symbol and (end := end_named(structure, typed.place, at)) is not None:
        return end
    if at.is_Symbol and name_of(at) == member.coordinate:
        return None
    if names_in(at) & {"x", member.coordinate}:
        raise ModelError(
            f"{excerpt(typed)}: A position cannot hold the coordinate of a member.",
            advice="Use another symbol, such as a.",
        )
    return at


def _measured(
    structure: Structure, asked: object, given: object, dimension: sympy.Expr | None
) -> sympy.Expr:
    value = arguments_for(structure, asked).measured("the position", given, dimension)
    return value.xreplace({s: register_of(structure).symbol(s.name) for s in value.free_symbols})


def _change_of_distance(structure: Structure, typed: Quantity) -> Question:
    names = [name.strip() for name in typed.place.split(",")]
    if typed.at is not None:
        names.append(str(typed.at))
    if len(names) == 1 and (member := structure.members.get(names[0])):
        names = [member.start, member.end]
    if len(names) != 2:
        raise ModelError(
            f"{excerpt(typed)}: An elongation is measured between two nodes.",
            advice='Give two nodes, as in "elongation(A, C)".',
        )
    read = arguments_for(structure, typed)
    return elongation(structure, *(read.known("node", name, structure.nodes) for name in names))


def _combination(structure: Structure, text: str, calls: list[str]) -> Question:
    """Check a sum such as "uy(A) - 2*uy(B)". Each question stands in it as a symbol while it is
    read.
    """
    rest = text
    asked = {}
    for number, call in enumerate(calls):
        rest = rest.replace(call, f" question{number}_ ", 1)
        asked[sympy.Symbol(f"question{number}_", real=True)] = _resolved(structure, call)
    is_measured = structure.units and holds_unit(rest)
    whole = _measured(structure, text, rest, None) if is_measured else expression(parse(rest, text))
    whole = substituted(whole, {symbol.name: symbol for symbol in asked})
    factors = {symbol: whole.diff(symbol) for symbol in asked}
    if whole.subs(dict.fromkeys(asked, 0)) != 0 or any(f.has(*asked) for f in factors.values()):
        raise ModelError(
            f"{excerpt(text)!r} is not a linear combination.",
            advice='Write a sum of questions, each times a factor, as in "uy(A) - 2*uy(B)".',
        )
    questions = list(asked.values())
    register = register_of(structure)
    first = questions[0]
    kinds = dict.fromkeys(
        "stresses" if each.quantity.component in STRESSES else f"{each.kind}s" for each in questions
    )
    if len(kinds) > 1:
        raise ModelError(
            f"{excerpt(text)!r} mixes {listing(kinds)}.",
            advice="Combine questions of one kind only.",
        )
    if len({each.is_curve and each.place for each in questions}) > 1:
        raise ModelError(
            f"{excerpt(text)!r} holds a whole curve.", advice="Give each member a position."
        )
    if names_in(whole) & {"x"}:
        raise ModelError(
            f"{excerpt(text)!r}: A factor cannot hold the coordinate x.",
            advice="Use another symbol.",
        )
    terms = tuple(
        (substituted(factor * share, {n: register.symbol(n) for n in names_in(factor)}), basic)
        for symbol, factor in factors.items()
        for share, basic in asked[symbol].terms or [(1, asked[symbol])]
    )
    quantity = first.quantity if first.is_curve else Quantity(first.quantity.component, first.place)
    dimension = _dimension(text, rest, asked) if is_measured else None
    distances = tuple(
        (substituted(factor * share, structure.symbols), first_node, last_node)
        for symbol, factor in factors.items()
        for share, first_node, last_node in asked[symbol].distances
    )
    return Question(
        quantity, first.kind, first.index, first.is_curve, terms, text, dimension, distances
    )


def _dimension(text: str, rest: str, asked: dict[sympy.Symbol, Question]) -> sympy.Expr | None:
    """Return the dimension of a combination whose factors have units."""
    known = {
        symbol.name: dimensions.STRESS
        if each.quantity.component in STRESSES
        else each.own_dimension
        for symbol, each in asked.items()
    }
    try:
        return dimensions.dimension_of(read_quantity(rest).value, known)
    except ModelError as error:
        raise ModelError(
            f"{excerpt(text)!r} has no single dimension: {error}.",
            advice="Give all its terms the same dimension.",
        ) from None


def usual_questions(structure: Structure) -> list[Question]:
    """Return the reactions, and the displacements of the nodes."""
    wanted = [(node, REACTION) for node in supported_nodes(structure)]
    wanted += [(node, DISPLACEMENT) for node in structure.nodes]
    asked = (Quantity(name, node) for node, kind in wanted for name in components(structure, kind))
    return [resolve(structure, each) for each in asked]
