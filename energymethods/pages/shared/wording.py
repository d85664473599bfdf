"""The names and the words for what a derivation seeks."""

from collections.abc import Mapping, Sequence

import sympy

from energymethods.algebra.names import positive_symbol
from energymethods.mechanics.assembly.freedoms import Owner, displacement_name
from energymethods.mechanics.questions.catalogue import ANYWHERE
from energymethods.model.parts.records import IN_SPACE, IN_TORSION, together
from energymethods.model.questions.compound_questions import ELONGATION, STRESSES
from energymethods.model.questions.question import DISPLACEMENT, REACTION, Question
from energymethods.model.structure.description import active_components
from energymethods.model.structure.structure import Structure
from energymethods.report.content.steps import Prose, listed, prose

_FORCES = ("axial force", *["shear force"] * 2, "torque", *["bending moment"] * 2)
_PLANE = {
    DISPLACEMENT: ("horizontal displacement", "vertical displacement", "rotation"),
    REACTION: ("horizontal reaction", "vertical reaction", "reaction moment"),
}

RIGID_MEMBERS = (
    "Members that are taken as rigid can share some forces in any way. In the limit of one common, "
    "very large rigidity, the real forces in them do no work on any self-balanced set that they "
    "alone can carry."
)


def displacement_letters(structure: Structure) -> Prose:
    if active_components(structure) == IN_TORSION:
        return prose("{} is the twist of a shaft.", sympy.Symbol("psi"))
    return prose("On a straight member {} is along it and {} across.", *sympy.symbols("u v"))


def in_turn(parts: Sequence[Prose]) -> Prose:
    return prose("; ".join("{}" for _ in parts), *parts)


def load_for(structure: Structure, question: Question) -> str:
    """Name the kind of load that works on a displacement."""
    kinds = {"couple" if each.is_rotational else "force" for each in question.basic}
    if active_components(structure) == IN_TORSION:
        kinds = {"torque"}
    kind = kinds.pop() if len(kinds) == 1 else "load"
    places = {(each.place, each.at) for each in question.basic}
    if len(places) == 1:
        return kind
    return f"{'pair' if len(places) == 2 else 'set'} of {kind}s"


def release(structure: Structure, question: Question, size: str) -> Prose:
    """Describe the movement that only one force works on."""
    what = described(structure, question)
    if question.terms or _is_of_a_spring(structure, question):
        return prose("a {} dislocation on which only {} works", size, what)
    if question.kind == REACTION:
        return prose("a {} movement of the ground, in the direction of {}", size, what)
    kind = ("gap", "slip", "slip", "twist", "kink", "kink")[question.index]
    return prose("a {} {} in the member, on which only {} works", size, kind, what)


def _is_of_a_spring(structure: Structure, question: Question) -> bool:
    return question.kind == REACTION and question.place not in structure.nodes


def symbol_names(structure: Structure, question: Question) -> tuple[str, ...]:
    """Return the name of a quantity's symbol, and a spare."""
    component = question.quantity.component
    turns = question.is_rotational
    if question.text:
        return ("delta", "delta_s") if question.kind == DISPLACEMENT else ("F", "F_s")
    if component == ELONGATION:
        return f"delta_{question.place.replace(' ', '')}", "delta_s"
    if component in STRESSES:
        return component, f"{component.partition('_')[0]}_s"
    if question.kind == DISPLACEMENT and not question.on_member:
        return (displacement_name(Owner(question.place, component), structure),)
    active = active_components(structure)
    axis = "" if turns and active != IN_SPACE else "xyz"[question.index % 3]
    if question.kind == DISPLACEMENT:
        stem = "varphi" if turns else "u"
    elif question.kind == REACTION and turns:
        stem = "T" if active == IN_TORSION else "M"
    elif question.kind == REACTION:
        stem = "F" if _is_of_a_spring(structure, question) else "R"
    else:
        stem = component[0]
        axis = component[1:]
    indices = ",".join(filter(None, [axis, "" if question.on_member else question.place]))
    return f"{stem}_{indices}".rstrip("_"), f"{stem}_{indices},s".replace("_,", "_")


def described(structure: Structure, question: Question) -> Prose:
    """Name a quantity in words, as in "the vertical displacement of B"."""
    if question.text:
        return _combination(structure, question)
    if question.quantity.component == ELONGATION:
        return prose("the increase in the distance between {}", listed(question.place.split(", ")))
    noun = _noun(structure, question)
    place = question.place
    if _is_of_a_spring(structure, question):
        return prose("the {} of the spring {}", noun.replace("reaction", "force"), place)
    inside = "in" if question.on_member else "at"
    words = prose("the {} {} {}", noun, "of" if question.kind == DISPLACEMENT else inside, place)
    if question.at is None:
        return words
    coordinate = positive_symbol(structure.members[place].coordinate)
    return prose("{} at {}", words, sympy.Eq(coordinate, question.at, evaluate=False))


def _combination(structure: Structure, question: Question) -> Prose:
    words: Prose = ()
    for factor, each in question.terms:
        is_negative = factor.could_extract_minus_sign()
        size = -factor if is_negative else factor
        if words or is_negative:
            joint = "less" if is_negative else "plus"
            words += prose(" {} ", joint) if words else prose("minus ")
        words += (() if size == 1 else prose("{} times ", size)) + described(structure, each)
    return words


def _noun(structure: Structure, question: Question) -> str:
    axis = "xyz"[question.index % 3]
    turns = question.is_rotational
    active = active_components(structure)
    if question.quantity.component in STRESSES:
        return STRESSES[question.quantity.component][1]
    if question.kind not in _PLANE:
        is_sided = active == IN_SPACE and question.index % 3
        where = f" {'about' if turns else 'along'} local {axis}" if is_sided else ""
        return _FORCES[question.index] + where
    if active == IN_TORSION:
        return "angle of twist" if question.kind == DISPLACEMENT else "reaction torque"
    if active != IN_SPACE:
        return _PLANE[question.kind][min(question.index, 2)]
    return f"{_PLANE[question.kind][2]} about {axis}" if turns else f"{question.kind} along {axis}"


def varies(structure: Structure, question: Question) -> bool:
    """Tell whether an answer may vary along a member. The force in an unloaded bar does not."""
    if not question.is_curve or question.kind == DISPLACEMENT:
        return question.is_curve
    along = together(structure.loads, structure.line_loads, structure.foundations)
    is_loaded = any(load.on == question.place for load in along)
    is_tapered = any(symbol.name == "x" for symbol in question.symbols)
    return structure.members[question.place].kind != "bar" or is_loaded or is_tapered


def aim(
    structure: Structure,
    question: Question,
    symbol: sympy.Symbol,
    method: str,
    symbols: Mapping[str, sympy.Expr],
) -> Prose:
    anywhere = prose(" at any {}", symbols[ANYWHERE]) if varies(structure, question) else ()
    return prose("Find {}, {}{}, by {}.", symbol, described(structure, question), anywhere, method)
