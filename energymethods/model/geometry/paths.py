"""A path of members that follow each other end to end, such as the deck that a train crosses."""

from collections.abc import Sequence
from typing import NamedTuple

from energymethods.algebra.parsing.values import is_sequence
from energymethods.model.structure.arguments import reader
from energymethods.model.structure.structure import Structure


class Leg(NamedTuple):
    """A member of a path, with its nodes in the order in which the path meets them."""

    member: str
    start: str
    end: str
    is_backwards: bool


def legs_of(structure: Structure, along: str | Sequence[str]) -> tuple[Leg, ...]:
    read = reader("along")
    listed = along if is_sequence(along) else [along]
    members = [structure.members[read.known("member", name, structure.members)] for name in listed]
    if not members or len({member.name for member in members}) < len(members):
        raise read.fault(
            "The path must list some members, each once.",
            advice='List them in order, as in `along=["AB", "BC"]`.',
        )
    first = members[0]
    legs = list[Leg]()
    goes_on = len(members) == 1 or first.end in (members[1].start, members[1].end)
    reached = first.start if goes_on else first.end
    for member in members:
        if reached not in (member.start, member.end):
            raise read.fault(
                f"{member.name} does not begin where {legs[-1].member} ends.",
                advice="List members that follow each other, in order.",
            )
        is_backwards = reached != member.start
        end = member.start if is_backwards else member.end
        legs.append(Leg(member.name, reached, end, is_backwards))
        reached = end
    return tuple(legs)
