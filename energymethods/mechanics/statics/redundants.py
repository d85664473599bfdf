"""Chooses the redundants, and solves the primary structure that is left when they are released.

A force can be a redundant if some self-stress carries it, and the earlier redundants do not already
decide it. The candidates are tried in the order in which a teacher would release them.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import chain
from typing import NamedTuple

from energymethods.algebra.core.exact import Exact
from energymethods.algebra.solvers.linear import Elimination, Row, Span, add_to, transposed
from energymethods.errors import MechanismError, ModelError, counted, listing
from energymethods.mechanics.assembly.assembly import NO_LOADS, Assembly, LoadCase
from energymethods.mechanics.assembly.linear_form import LinearForm
from energymethods.mechanics.assembly.state import State
from energymethods.mechanics.members.force_distributions import BENDING_Z
from energymethods.mechanics.questions.catalogue import pose
from energymethods.mechanics.questions.on_members import InternalForce
from energymethods.mechanics.questions.requested import RequestedQuantity
from energymethods.model.questions.question import (
    DISPLACEMENT,
    FORCE,
    REACTION,
    Quantity,
    Question,
    components,
    supported_nodes,
)
from energymethods.model.questions.reading import resolve
from energymethods.model.structure.description import active_components


class Redundant(NamedTuple):
    """A reaction or an internal force; or, where no question names it, one spring's force."""

    force: RequestedQuantity | None
    column: int = -1

    def linear_form(self, assembly: Assembly, case: LoadCase) -> LinearForm:
        if self.force is None:
            return LinearForm({}, {self.column: assembly.field.one}, assembly.field.zero)
        return self.force.linear_form(case)


class PrimaryStructure:
    """The structure made statically determinate. The user's redundants are released first."""

    def __init__(
        self,
        assembly: Assembly,
        chosen: Sequence[Question] = (),
        preferred: Sequence[Question] = (),
    ) -> None:
        """The `preferred` forces are released next, if they can be."""
        self.assembly = assembly
        self.redundants: list[Redundant] = []
        self._degree = len(assembly.equilibrium.free_columns)
        self._self_stresses = transposed(assembly.equilibrium.null_vectors(), len(assembly.columns))
        self._released = Span()
        self._rows = list[Row]()
        given = [_given(assembly, question) for question in chosen]
        for count, redundant in enumerate(given, 1):
            if not self._release(redundant):
                raise self._refusal(chosen[:count], redundant)
        candidates = chain((_given(assembly, each) for each in preferred), _candidates(assembly))
        while len(self.redundants) < self._degree:
            self._release(next(candidates))
        self._system = assembly.equilibrium
        if self._degree:
            rows = [*assembly.rows, *self._rows]
            self._system = Elimination(assembly.field, rows, len(assembly.columns))

    def _release(self, redundant: Redundant) -> bool:
        """Release a force if some self-stress still carries it, and tell whether one did."""
        row = redundant.linear_form(self.assembly, NO_LOADS).of_forces
        carried = Row()
        for column, entry in row.items():
            add_to(carried, self._self_stresses[column], entry)
        if not self._released.extend(carried):
            return False
        self.redundants.append(redundant)
        self._rows.append(row)
        return True

    def _refusal(self, chosen: Sequence[Question], last: Redundant) -> MechanismError:
        released = [*self._rows, last.linear_form(self.assembly, NO_LOADS).of_forces]
        motion = self.assembly.mechanism([*self.assembly.rows, *released]).motion
        way_out = (
            "Choose another redundant in place of" if len(chosen) <= self._degree else "Leave out"
        )
        return MechanismError(
            f"Releasing {listing(chosen)} leaves a mechanism, or releases one force twice: "
            f"{motion}. The structure has {counted(self._degree, 'redundant')}.",
            motion,
            advice=f"{way_out} {chosen[-1]}.",
        )

    def state(self, case: LoadCase, sizes: Sequence[Exact] = ()) -> State:
        """Return the forces in equilibrium with some loads. The redundants are zero, or `sizes`."""
        right = dict(case.forces)
        first = len(self.assembly.freedoms)
        for number, redundant in enumerate(self.redundants):
            by_loads = redundant.linear_form(self.assembly, case).constant
            right[first + number] = sizes[number] - by_loads if sizes else -by_loads
        return State(self.assembly, case, self._system.solve(right).__getitem__)


def _given(assembly: Assembly, question: Question) -> Redundant:
    if question.terms:
        raise ModelError(
            f"{question} is a combination, but a redundant is one force.",
            advice='Give one reaction or internal force, such as "Fy(B)".',
        )
    if question.kind == DISPLACEMENT:
        raise ModelError(
            f"{question} is a displacement, but a redundant is a force.",
            advice='Give a reaction or an internal force, such as "Fy(B)".',
        )
    if not question.is_curve:
        return Redundant(pose(assembly, question))
    if question.index % 3:  # only N and T are mostly the same all along
        raise ModelError(
            f"The redundant {question} needs a position.",
            advice=f'Write it as in "{str(question)[:-1]}, 0)".',
        )
    return Redundant(InternalForce(assembly, question, {}, assembly.field.zero))


def _candidates(assembly: Assembly) -> Iterator[Redundant]:
    """Yield forces in the order in which a teacher would release them."""
    structure = assembly.structure
    members = list(structure.members.values())[::-1]
    bars = [member for member in members if member.kind == "bar"]
    beams = [member for member in members if member.kind != "bar"]
    meeting = Counter(node for member in members for node in (member.start, member.end))
    supported = set(supported_nodes(structure))
    grounded = (link for link in assembly.links.values() if not link.other)
    holds = Counter(link.node for link in grounded if link.node in supported)

    def redundant(component: str, place: str, at: int | None = None) -> Redundant:
        return _given(assembly, resolve(structure, Quantity(component, place, at)))

    ties = (c for c, link in assembly.links.items() if link.other and link.stiffness is None)
    yield from (Redundant(None, column) for column in ties)
    # Moments over the supports of a continuous beam keep its equations three to a line.
    inner = [m for m in beams[::-1] if m.is_straight and meeting[m.start] == 2 and holds[m.start]]
    if len(inner) > 1 and BENDING_Z in active_components(structure):
        yield from (redundant("Mz", member.name, 0) for member in inner)
    for bar in bars:
        is_prop = any(meeting[node] == 1 and holds[node] for node in (bar.start, bar.end))
        if beams or is_prop:
            yield redundant("N", bar.name)
    sprung = {spring.node for spring in structure.springs}
    moments_first = sorted(components(structure, REACTION), key=lambda name: name[0] != "M")
    for node in sorted(holds, key=lambda n: (-holds[n], n in sprung, meeting[n]))[::-1]:
        yield from (redundant(name, node) for name in moments_first)
    yield from (redundant("N", bar.name) for bar in bars)
    for beam in beams:
        yield from (
            redundant(name, beam.name, 0) for name in reversed(components(structure, FORCE))
        )
    yield from (Redundant(None, column) for column in reversed(assembly.links))
