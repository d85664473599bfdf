"""The symbol, the name in words and the positive direction of each quantity that a page seeks."""

from collections.abc import Hashable, Iterator, Sequence

import sympy

from energymethods.algebra.names import Namer, positive_symbol, subscripted, substituted
from energymethods.algebra.presented import AsFraction
from energymethods.algebra.units import dimensions
from energymethods.drawing.free_bodies import is_level
from energymethods.drawing.quantities import as_given
from energymethods.errors import ModelError, located
from energymethods.mechanics.assembly.freedoms import Owner, displacement_name
from energymethods.model.parts.extents import extent
from energymethods.model.parts.records import IN_PLANE, IN_SPACE, IN_TORSION, together
from energymethods.model.questions.compound_questions import ELONGATION, STRESSES
from energymethods.model.questions.question import DISPLACEMENT, FORCE, REACTION, Quantity, Question
from energymethods.model.questions.reading import resolve
from energymethods.model.structure.description import active_components
from energymethods.model.structure.structure import Structure
from energymethods.pages.text import forces as forces_text
from energymethods.pages.text import problems
from energymethods.report.content.steps import Prose, listed, prose
from energymethods.report.style import checked_style

DUMMY = "dummy"
_PLANE = {
    DISPLACEMENT: ("horizontal displacement", "vertical displacement", "rotation"),
    REACTION: ("horizontal reaction", "vertical reaction", "reaction moment"),
}


def in_turn(parts: Sequence[Prose]) -> Prose:
    """Join phrases that hold commas themselves, as "a; b; and c"."""
    if len(parts) < 3:
        return prose(", and ".join("{}" for _ in parts), *parts)
    return prose("; ".join("{}" for _ in parts[:-1]) + "; and {}", *parts)


def is_or_are(count: int) -> str:
    return "is" if count == 1 else "are"


def reaction_key(node: str, index: int) -> Hashable:
    return REACTION, index, node, None


def bar_key(member: str) -> Hashable:
    return FORCE, 0, member, None


def key_of(structure: Structure, question: Question) -> Hashable:
    """Return what tells one quantity from another, however each was typed."""
    if question.terms:
        return str(question)
    if is_uniform_bar_force(structure, question):
        return bar_key(question.place)
    return (
        question.kind,
        question.index,
        question.place,
        None if question.at is None else str(question.at),
    )


def is_uniform_bar_force(structure: Structure, question: Question) -> bool:
    if question.terms or question.kind != FORCE or question.index:
        return False
    return not varies(structure, question._replace(quantity=Quantity("N", question.place)))


def chosen_names(structure: Structure, name: Namer) -> Iterator[tuple[Hashable, sympy.Symbol]]:
    """Yield the symbols that the style of a structure gives to quantities."""
    for asked, text in checked_style(structure.style).names.items():
        try:
            key = DUMMY if asked.lower() == DUMMY else key_of(structure, resolve(structure, asked))
        except ModelError as error:
            raise located(error, "style: names") from None
        if (symbol := name.reserve(text)) is None:
            raise ModelError(
                f"style: {text} cannot be the symbol for {asked}, because the model already uses "
                "it.",
                advice="Give another symbol in `names=`.",
            )
        yield key, symbol


def reversed_motions(structure: Structure) -> frozenset[int]:
    """Return the displacements that the style takes positive against their axes."""
    style = checked_style(structure.style)
    is_clockwise = style.rotation == "clockwise" and not structure.is_spatial
    return frozenset(
        index
        for index, is_turned in ((1, style.deflection == "down"), (5, is_clockwise))
        if is_turned
    )


def sense_of(structure: Structure, question: Question) -> int:
    """Return -1 if the page's positive direction for a quantity is against that of the package."""
    is_plain = question.kind == DISPLACEMENT and not question.terms
    return -1 if is_plain and question.index in reversed_motions(structure) else 1


def axis_directions(structure: Structure, index: int) -> tuple[str, str]:
    return problems.ABOUT_Z if index == 5 and structure.is_spatial else problems.DIRECTIONS[index]


def _sense_of_distance(structure: Structure, question: Question) -> int:
    """Return 1 if a question is how far two nodes move apart, -1 if together, and else 0."""
    if not question.text or sorted(str(factor) for factor, _ in question.terms) != ["-1", "1"]:
        return 0
    (sign, first), (_, second) = question.terms
    if (
        first.kind != DISPLACEMENT
        or first.on_member
        or second.on_member
        or not first.index == second.index < 3
    ):
        return 0
    here, there = (structure.nodes[each.place].position for each in (first, second))
    gaps = [
        substituted((a - b) * sign, structure.symbols) for a, b in zip(here, there, strict=True)
    ]
    along = gaps.pop(first.index)
    return 0 if any(gaps) else 1 if along.is_positive else -1 if along.is_negative else 0


def directions(structure: Structure, question: Question) -> tuple[str, str] | None:
    """Return the words for a positive and for a negative value on the page, if there are any."""
    component = question.quantity.component
    if sense := _sense_of_distance(structure, question):
        positive, negative = problems.DISTANCE[::sense]
        return positive, negative
    if question.text or component.startswith("tau"):
        return None
    if component == ELONGATION:
        return problems.DISTANCE
    if question.kind != FORCE:
        positive, negative = axis_directions(structure, question.index)[
            :: sense_of(structure, question)
        ]
        return positive, negative
    if component in STRESSES or question.index == 0:
        return problems.TENSION_OR_COMPRESSION
    if question.index == 5 and not structure.is_spatial:
        return problems.SAGGING_OR_HOGGING if is_level(structure) else problems.SIDE_IN_TENSION
    return None


def node_at(structure: Structure, member: str, at: sympy.Expr | None) -> str:
    """Return the node at a position on a member, or nothing if the position is not an end."""
    own = structure.members[member]
    if at is None or at == 0:
        return "" if at is None else own.start
    gap = substituted(extent(structure.nodes, own) - at, structure.symbols)
    return own.end if sympy.expand(gap) == 0 else ""


def place_of(structure: Structure, question: Question) -> Prose:
    """Say where a load on a displacement acts."""
    if not question.on_member:
        return problems.AT_NODE(node=question.place)
    member = structure.members[question.place]
    if node := node_at(structure, member.name, question.at):
        return prose("on {} at {}", member.name, node)
    distance = (
        (positive_symbol(member.coordinate),)
        if question.at is None
        else distance_along(structure, member.name, question.at)
    )
    return problems.ON_MEMBER(member=member.name, distance=distance, node=member.start)


def distance_along(structure: Structure, member: str, at: sympy.Expr) -> Prose:
    if structure.members[member].coordinate == "theta":
        return prose("the angle {}", AsFraction(substituted(at, structure.symbols)))
    return as_given(structure, at, dimensions.LENGTH)


def load_on(
    structure: Structure, question: Question, size: str, symbol: sympy.Expr | None = None
) -> Prose:
    """Describe the load that works on a displacement, as in "a downward unit load at C"."""
    named = () if symbol is None else prose(" {}", symbol)
    if question.quantity.component == ELONGATION and not question.text:
        return forces_text.PAIR_OF_LOADS(
            size=size, symbol=named, nodes=listed(question.place.split(", "))
        )
    if sense := _sense_of_distance(structure, question):
        nodes = listed([each.place for _, each in question.terms])
        sentence = forces_text.PAIR_OF_LOADS if sense > 0 else forces_text.PAIR_PUSHING
        return sentence(size=size, symbol=named, nodes=nodes)
    if question.terms:
        return forces_text.SET_OF_LOADS(
            size=size, symbol=named, what=described(structure, question)
        )
    kind = "couple" if question.is_rotational else "load"
    direction = forces_text.LOAD_DIRECTIONS[question.index][sense_of(structure, question) < 0]
    place = place_of(structure, question)
    if structure.is_spatial and question.index > 1:
        kind = "torque" if active_components(structure) == IN_TORSION else kind
        return prose(
            "a {} {}{} {} {}",
            size,
            kind,
            named,
            axis_directions(structure, question.index)[0],
            place,
        )
    article = "an" if direction[0] in "au" else "a"
    return forces_text.A_LOAD(
        article=article, direction=direction, size=size, kind=kind, symbol=named, place=place
    )


def release(structure: Structure, question: Question, size: str) -> Prose:
    """Describe the movement that only one force works on."""
    what = described(structure, question)
    if question.terms or _is_of_a_spring(structure, question):
        return forces_text.ANY_DISLOCATION(size=size, what=what)
    if question.kind == REACTION:
        return forces_text.MOVED_SUPPORT(size=size, what=what)
    return forces_text.DISLOCATION(
        size=size, kind=forces_text.DISLOCATIONS[question.index], what=what
    )


def _is_of_a_spring(structure: Structure, question: Question) -> bool:
    return question.kind == REACTION and question.place not in structure.nodes


def reaction_name(structure: Structure, node: str, index: int) -> str:
    """Name a reaction as a textbook does: H_A, R_A and M_A in the plane."""
    active = active_components(structure)
    if index < 0:
        return f"R_{node}"
    if active == IN_SPACE:
        return f"{'RM'[index > 2]}_{'xyz'[index % 3]},{node}"
    return f"{'T' if active == IN_TORSION else 'HRM'[min(index, 2)]}_{node}"


def symbol_names(structure: Structure, question: Question) -> tuple[str, ...]:
    """Return the name of a quantity's symbol, and any spares."""
    component = question.quantity.component
    if question.text:
        return ("delta", "Delta") if question.kind == DISPLACEMENT else ("S", "F")
    if component == ELONGATION:
        return (f"delta_{question.place.replace(', ', '')}",)
    if component in STRESSES:
        place = node_at(structure, question.place, question.at)
        return (
            subscripted(component, place or question.place),
            subscripted(component, f"{place},{question.place}"),
        )
    if _is_of_a_spring(structure, question):
        return (f"F_{question.place}",)
    if question.kind == REACTION:
        return (reaction_name(structure, question.place, question.index),)
    if not question.on_member:
        return (
            displacement_name(Owner(question.place, component), structure),
            f"delta_{question.place}",
        )
    if is_uniform_bar_force(structure, question):
        return (f"N_{question.place}",)
    node = node_at(structure, question.place, question.at)
    if question.kind == FORCE:
        letter = f"{component[0]}_{component[1:]}".rstrip("_")
        names = (
            (node, f"{node},{question.place}")
            if node
            else (f"{question.place},x",)
            if question.is_curve
            else ("c", f"{question.place},c")
        )
        return tuple(subscripted(letter, each) for each in names)
    if node:
        return (displacement_name(Owner(node, component, question.place), structure),)
    return ("theta", "varphi") if question.is_rotational else ("delta", "Delta")


def described(structure: Structure, question: Question) -> Prose:
    """Name a quantity in words, as in "the vertical displacement of B"."""
    if question.text:
        return _combination(structure, question)
    if question.quantity.component == ELONGATION:
        return prose("the change in the distance between {}", listed(question.place.split(", ")))
    noun = _noun(structure, question)
    place = question.place
    if _is_of_a_spring(structure, question):
        return prose("the {} of the spring {}", noun.replace("reaction", "force"), place)
    inside = "in" if question.on_member else "at"
    words = prose("the {} {} {}", noun, "of" if question.kind == DISPLACEMENT else inside, place)
    if question.at is None or is_uniform_bar_force(structure, question):
        return words
    if node := node_at(structure, place, question.at):
        return problems.AT_END(what=words, node=node)
    distance = distance_along(structure, place, question.at)
    return problems.AT_POSITION(what=words, distance=distance, node=structure.members[place].start)


def _combination(structure: Structure, question: Question) -> Prose:
    words: Prose = ()
    for factor, each in question.terms:
        is_negative = factor.could_extract_minus_sign()
        size = -factor if is_negative else factor
        if words or is_negative:
            joint = "minus" if is_negative else "plus"
            words += prose(" {} ", joint) if words else prose("minus ")
        words += (() if size == 1 else prose("{} times ", size)) + described(structure, each)
    return words


def _noun(structure: Structure, question: Question) -> str:
    axis = "xyz"[question.index % 3]
    turns = question.is_rotational
    active = active_components(structure)
    if question.quantity.component in STRESSES:
        noun = STRESSES[question.quantity.component][1]
        is_upright = active == IN_PLANE and is_level(structure)
        return noun.replace("local +y", "top").replace("local -y", "bottom") if is_upright else noun
    if question.kind not in _PLANE:
        is_sided = active == IN_SPACE and question.index % 3
        where = f" {'about' if turns else 'along'} local {axis}" if is_sided else ""
        return forces_text.FORCE_NAMES[question.index] + where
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


def sought(structure: Structure, question: Question, symbol: sympy.Symbol) -> Prose:
    """Name a quantity in words and by its symbol, for the statement of a problem."""
    what = described(structure, question)
    if varies(structure, question):
        member = structure.members[question.place]
        what = problems.ALL_ALONG(
            what=what, x=positive_symbol(member.coordinate), node=member.start
        )
    return problems.QUANTITY(what=what, symbol=symbol)


def title_of(structure: Structure, question: Question) -> str:
    """Return the heading of the step that arrives at a quantity, such as "The axial force"."""
    is_compound = question.text or question.quantity.component == ELONGATION
    return "Result" if is_compound else f"The {_noun(structure, question)}"
