"""Decides whether a refusal is right, falls under a documented limit, or is needless.

The message of a refusal only says which ground to examine. Whether that ground holds is decided
from the problem's own data, or by a solver that shares no mechanics with the one that refused.
"""

from collections.abc import Callable
from typing import NamedTuple

import energymethods as em
from oracles.tally import NEEDLESS, RIGHT, Outcome


class Ground(NamedTuple):
    """A reason for which one kind of refusal may be accepted."""

    verdict: str  # RIGHT if the problem has no answer, or LIMIT if the manual excludes the problem
    name: str
    error: type  # the class of the refusal
    words: str  # a part of the refusal's message
    holds: Callable[[], bool]  # examines the problem, and never sees the refusal

    def accepts(self, refusal):
        return isinstance(refusal, self.error) and self.words in str(refusal) and self.holds()


def judge_refusal(call, refusal, grounds=()):
    """Return the verdict of the first ground that accepts the refusal, or else NEEDLESS."""
    for ground in grounds:
        if ground.accepts(refusal):
            return Outcome(ground.verdict, f"{call}: {ground.name}, refused", str(refusal))
    return Outcome(NEEDLESS, f"{call}: {type(refusal).__name__}", str(refusal))


# The exact side and the finite elements each find these faults by their own mechanics. The checks
# of the model that the two sides share are left out, since there their agreement proves nothing.
FOUND_BY_EACH_SIDE = [
    ("a mechanism", em.MechanismError, "can move without straining"),
    ("a member that spins", em.MechanismError, "spins about its own axis"),
    ("unbalanced loads", em.MechanismError, "do not balance"),
    ("lift-off or collapse", em.MechanismError, "No state holds these loads"),
    ("a strained rigid member", em.ModelError, "would stretch, bend or twist"),
    ("conflicting supports", em.ModelError, "hold one direction at two different values"),
    ("a couple on a hinge", em.ModelError, "cannot carry a couple"),
    ("a constraint on the rotation of a hinge", em.ModelError, "where every member end turns"),
    ("the rotation of a hinge", em.ModelError, "has no rotation of its own"),
    ("no member in compression", em.ModelError, "cannot buckle"),
    ("loads past buckling", em.ModelError, "reach or pass the buckling loads"),
]


def refusal_of(call):
    """Return the refusal that `call()` raises, or None if it answers."""
    try:
        call()
    except em.EnergyMethodsError as refusal:
        return refusal
    return None


def confirmed_by(*sides):
    """Return the grounds that hold if every one of these calls is refused for one same cause.

    Pass the side that did not refuse, or both sides if it is not known which one refused.
    """

    def ground(name, error, words):
        def holds():
            refusals = map(refusal_of, sides)
            return all(isinstance(each, error) and words in str(each) for each in refusals)

        return Ground(RIGHT, name, error, words, holds)

    return [ground(*cause) for cause in FOUND_BY_EACH_SIDE]
