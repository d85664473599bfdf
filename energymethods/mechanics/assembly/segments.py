"""Splits the internal forces of a state into segments, which are the terms of its energy.

A segment is one internal force on one stretch of a member where that force has one formula, or the
force in one spring. Every integral of an energy method is a sum over segments.
"""

from collections import Counter
from collections.abc import Collection, Iterator, Mapping, Sequence
from typing import NamedTuple

from energymethods.algebra.calculus.integration import proper_limits
from energymethods.algebra.core.exact import Exact
from energymethods.algebra.core.relations import reduced
from energymethods.mechanics.assembly.links import Link
from energymethods.mechanics.assembly.state import State
from energymethods.mechanics.members.elements import Element
from energymethods.mechanics.members.force_distributions import AXIAL, ForceDistribution
from energymethods.model.parts.laws import Law

LINK = -1
"""The index of the one force in a spring or a support."""


class Segment(NamedTuple):
    """One internal `force` between `low` and `high`. A spring counts as being of unit length."""

    owner: str  # a member, or the node of a link
    tag: str  # a subscript that tells it from the others of its component
    component: int
    force: Exact
    rigidity: Exact | Law | None  # None where it is rigid
    free_strain: Exact
    low: Exact
    high: Exact
    element: Element | None = None  # None for a link
    is_uniform: bool = True  # a link, or a whole bar with nothing that varies along it
    column: int = -1  # of a link
    weight: int = 1  # 2 if it also stands for its mirror image

    @property
    def label(self) -> str:
        return self.owner if self.element else f"the spring at {self.owner}"

    @property
    def length(self) -> Exact:
        return self.high - self.low

    @property
    def is_bar(self) -> bool:
        """Whether it is a whole linear bar, which a table lists in one row."""
        return self.is_uniform and self.element is not None and isinstance(self.rigidity, Exact)

    @property
    def strain(self) -> Exact:
        """The elastic strain: for a link, its extension. A law's twin has a unit rigidity."""
        if isinstance(self.rigidity, Law):
            return self.force
        return self.force.field.zero if self.rigidity is None else self.force / self.rigidity

    @property
    def deformation(self) -> Exact:
        """The strain, or the whole extension of a bar or a spring."""
        return reduced(self.strain * self.length) if self.is_uniform else self.strain

    def under(self, force: Exact) -> "Segment":
        """Return the same segment with another force on it."""
        return self._replace(force=force)

    def total(self, density: Exact) -> Exact:
        """Integrate a density over the length of the segment."""
        if self.is_uniform or self.element is None:
            return reduced(density * self.length)
        speed = self.element.axis.speed
        return reduced(self.element.integral(density * speed, self.low, self.high) * self.weight)


Forces = Sequence[Segment]
"""The forces of one state. States that work on each other list the same segments."""


def segments(state: State) -> list[Segment]:
    """Return the segments that strain."""
    found: list[Segment] = []
    for name, element in state.assembly.elements.items():
        found += _of_member(state, name, element.rigidities | element.laws, element.free_strains)
    return [segment for segment in (*found, *_of_links(state)) if not segment.force.is_zero()]


def split_at(forces: Forces, cuts: Collection[tuple[str, Exact]]) -> list[Segment]:
    """Split segments at some positions on their members."""
    found = list(forces)
    for member, at in cuts:
        compare = at.field.order.compare
        pieces = []
        for each in found:
            is_cut = (
                each.owner == member
                and not each.is_uniform
                and compare(each.low, at) < 0 < compare(each.high, at)
            )
            pieces += [each._replace(high=at), each._replace(low=at)] if is_cut else [each]
        found = pieces
    return retagged(found) if len(found) > len(forces) else found


def retagged(forces: Forces) -> list[Segment]:
    """Number the segments of each member again, after some were split or left out."""
    counts = Counter((each.owner, each.component) for each in forces)
    seen = Counter[tuple[str, int]]()
    found = []
    for each in forces:
        key = each.owner, each.component
        seen[key] += 1
        tag = f"{each.owner},{seen[key]}" if counts[key] > 1 else each.owner
        found.append(each._replace(tag=tag) if each.element else each)
    return found


def rigid_segments(state: State, in_bending: bool) -> list[Segment]:
    """Return the segments whose rigidity was left out, each with a unit one."""
    found: list[Segment] = []
    for name, element in state.assembly.elements.items():
        found += _of_member(state, name, element.omitted(in_bending), {})
    return [segment for segment in found if not segment.force.is_zero()]


def forces_in(state: State, like: Forces) -> list[Segment]:
    """Return the forces of a state on the segments of another state.

    It must not jump inside one.
    """
    distributions: dict[str, ForceDistribution] = {}
    found = []
    for segment in like:
        if segment.element is None:
            force = state.force(segment.column)
        else:
            if segment.owner not in distributions:
                distributions[segment.owner] = state.forces_along(segment.owner)
            piece = distributions[segment.owner].up_to(segment.high)[-1]
            force = piece.forces.get(segment.component, state.assembly.field.zero)
        found.append(segment.under(force))
    return found


def _of_links(state: State) -> Iterator[Segment]:
    field = state.assembly.field
    links = {c: link for c, link in state.assembly.links.items() if link.stiffness or link.gap}
    at_node = Counter(_joints_of(link) for link in links.values())
    seen = Counter[str]()
    for column, link in links.items():
        seen[_joints_of(link)] += 1
        tag = (
            f"{_joints_of(link)},{seen[_joints_of(link)]}"
            if at_node[_joints_of(link)] > 1
            else _joints_of(link)
        )
        force = state.force(column)
        ends = (field.zero, field.one)
        yield Segment(link.node, tag, LINK, force, link.stiffness, link.gap, *ends, column=column)


def _of_member(
    state: State, name: str, rigidities: Mapping[int, Exact | Law], strains: Mapping[int, Exact]
) -> Iterator[Segment]:
    element = state.assembly.elements[name]
    zero = state.assembly.field.zero
    is_bar = state.assembly.structure.members[name].kind == "bar"
    x = element.axis.coordinate
    forces = state.forces_along(name)
    for component in sorted(rigidities.keys() | strains.keys(), reverse=True):
        rigidity = rigidities.get(component)
        strain = strains.get(component, zero)
        runs = runs_of(forces, component)
        for number, (low, high, force) in enumerate(runs, 1):
            varies = force.depends_on(x) or strain.depends_on(x)
            if isinstance(rigidity, Exact) and rigidity.depends_on(x):
                varies = True
                low, high = proper_limits(force / rigidity, x, low, high)
            is_uniform = is_bar and component == AXIAL and len(runs) == 1 and not varies
            tag = f"{name},{number}" if len(runs) > 1 else name
            yield Segment(
                name, tag, component, force, rigidity, strain, low, high, element, is_uniform
            )


def runs_of(forces: ForceDistribution, component: int) -> list[tuple[Exact, Exact, Exact]]:
    """Return the stretches on which one force is one expression."""
    runs: list[tuple[Exact, Exact, Exact]] = []
    for low, high, row in forces.pieces:
        force = row.get(component, low.field.zero)
        if runs and not runs[-1][2] - force:
            low = runs.pop()[0]
        runs.append((low, high, force))
    return runs


def _joints_of(link: Link) -> str:
    """Name a spring or a support by its node, or by both the nodes that it joins."""
    return f"{link.node},{link.other}" if link.other else link.node
