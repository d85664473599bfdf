"""Finds and uses the mirror symmetry of a plane frame, ring or beam.

Symmetry saves work twice. The energy of a symmetric state is twice that of one half. And if an
indeterminate structure is cut on its axis, the shear force there needs no equation.

Nothing is assumed of the loads or the supports. Only the members are matched with their mirror
images, and each state that the method uses is then tested for symmetry, force by force.
"""

from collections.abc import Hashable, Iterator
from contextlib import suppress
from typing import NamedTuple

from energymethods.algebra.core.exact import Exact, total
from energymethods.algebra.core.relations import reduced
from energymethods.algebra.core.substitution import substitute
from energymethods.algebra.core.vectors import Vector
from energymethods.errors import MechanismError
from energymethods.mechanics.assembly.assembly import NO_LOADS, Assembly, LoadCase
from energymethods.mechanics.assembly.segments import Forces, Segment, retagged, runs_of
from energymethods.mechanics.assembly.state import State
from energymethods.mechanics.members.force_distributions import AXIAL, BENDING_Z
from energymethods.mechanics.statics.redundants import PrimaryStructure
from energymethods.model.questions.question import Quantity
from energymethods.model.questions.reading import resolve


class Image(NamedTuple):
    """The mirror image of a member.

    It `is_reversed` if its start is the image of the other's end.
    """

    member: str
    is_reversed: bool


class Mirror(NamedTuple):
    """A line of symmetry, which is vertical if `axis` is 0.

    `sides` is -1, 0 or 1 for each member.
    """

    assembly: Assembly
    axis: int
    images: dict[str, Image]
    sides: dict[str, int]
    nodes_on_it: list[str]

    def image_of(self, state: State, member: str, component: int) -> list[tuple[Exact, Exact]]:
        """Return the force that the mirror image puts on a member: the end and the formula of
        each stretch.
        """
        other, is_reversed = self.images[member]
        axis = self.assembly.elements[member].axis
        runs = runs_of(state.forces_along(other), component)
        sign = 1 if component == AXIAL or (component == BENDING_Z and is_reversed) else -1
        if not is_reversed:
            return [(high, force * sign) for _, high, force in runs]
        turned = axis.end - axis.coordinate
        return [
            (axis.end - low, substitute(force, axis.coordinate, turned) * sign)
            for low, _, force in runs[::-1]
        ]

    def holds_for(self, state: State, sign: int = 1) -> bool:
        """Tell whether a state is symmetric; or antisymmetric, if `sign` is -1."""
        for name, element in self.assembly.elements.items():
            for component in {BENDING_Z, *element.rigidities}:
                own = runs_of(state.forces_along(name), component)
                image = self.image_of(state, name, component)
                if len(own) != len(image) or not all(
                    (high - end).is_zero() and (force - other * sign).is_zero()
                    for (_, high, force), (end, other) in zip(own, image, strict=True)
                ):
                    return False
        return True

    def half(self, forces: Forces, side: int) -> list[Segment]:
        """Return the segments on one side, each counted twice. They must be split on the axis."""
        found = []
        for segment in forces:
            image = self.images[segment.owner]
            if image == (segment.owner, False):  # it lies along the axis
                found.append(segment)
            elif image.member == segment.owner:
                end = self.assembly.elements[segment.owner].axis.end
                if end.field.order.compare(segment.high, end / 2) <= 0:
                    found.append(segment._replace(weight=2))
            elif self.sides[segment.owner] == side:
                found.append(segment._replace(weight=2))
        return retagged(found)

    def crossings(self) -> Iterator[tuple[str, Exact]]:
        """Yield each member that meets the axis, with the position, the highest first."""
        members = self.assembly.structure.members
        found = []
        for name, (other, is_reversed) in self.images.items():
            member = members[name]
            axis = self.assembly.elements[name].axis
            if other == name and is_reversed:
                found.append((name, axis.end / 2))
            elif other != name:
                ends = ((member.start, axis.end.field.zero), (member.end, axis.end))
                found += [(name, at) for node, at in ends if node in self.nodes_on_it]

        def rank(crossing: tuple[str, Exact]) -> tuple[float, bool]:
            point = _point_on(self.assembly, *crossing)
            return -float(self.assembly.field.probe(point[1 - self.axis]).real), bool(crossing[1])

        yield from sorted(found, key=rank)


def _point_on(assembly: Assembly, member: str, at: Exact) -> Vector:
    start = assembly.structure.nodes[assembly.structure.members[member].start]
    return Vector(*map(assembly.field, start.position)) + assembly.elements[member].axis.point_at(
        at
    )


def mirrors_of(assembly: Assembly) -> Iterator[Mirror]:
    """Yield each line about which the members, their rigidities and their hinges are symmetric."""
    structure = assembly.structure
    has_other_strains = assembly.free_deformations or any(
        link.stiffness for link in assembly.links.values()
    )
    is_plain = all(
        structure.members[name].kind != "bar"
        and not (element.laws or element.free_strains or structure.members[name].thick)
        and not any(
            each.depends_on(element.axis.coordinate) for each in element.rigidities.values()
        )
        for name, element in assembly.elements.items()
    )
    if is_plain and assembly.elements and not (structure.is_spatial or has_other_strains):
        yield from filter(None, (_mirror(assembly, axis) for axis in (0, 1)))


def _mirror(assembly: Assembly, axis: int) -> Mirror | None:
    structure = assembly.structure
    field = assembly.field
    nodes = {name: Vector(*map(field, node.position)) for name, node in structure.nodes.items()}
    centre = total(field, (point[axis] for point in nodes.values())) / len(nodes)

    def key(point: Vector, side: int) -> Hashable:
        return reduced((point[axis] - centre) * side).key(), reduced(point[1 - axis]).key()

    by_place = {key(point, 1): name for name, point in nodes.items()}
    twins = {name: by_place.get(key(point, -1)) for name, point in nodes.items()}
    if None in twins.values() or all(name == twin for name, twin in twins.items()):
        return None
    middles = {
        name: _point_on(assembly, name, each.axis.end / 2)
        for name, each in assembly.elements.items()
    }
    by_middle = {key(point, 1): name for name, point in middles.items()}
    images = {}
    for name, member in structure.members.items():
        other = structure.members.get(by_middle.get(key(middles[name], -1), ""))
        if other is None or {twins[member.start], twins[member.end]} != {other.start, other.end}:
            return None
        joints = assembly.freedoms.joints
        ends = (
            (joints.get((name, n)), joints.get((other.name, twins[n] or "")))
            for n in (member.start, member.end)
        )
        if (member.kind, member.rigidities()) != (other.kind, other.rigidities()) or any(
            a != b for a, b in ends
        ):
            return None
        images[name] = Image(other.name, twins[member.start] != other.start)
    # Which side is which only decides the half that is shown, so a sample value may settle it.
    offsets = {
        name: float(field.probe(point[axis] - centre).real) for name, point in middles.items()
    }
    sides = {name: (offset > 0) - (offset < 0) for name, offset in offsets.items()}
    return Mirror(
        assembly, axis, images, sides, [name for name, twin in twins.items() if name == twin]
    )


class SymmetricCut(NamedTuple):
    """A primary structure that is cut on the axis. Its first redundant is the shear force there.

    That shear force is the only antisymmetric redundant. It does no work on any symmetric state, so
    its compatibility equation says that the real state is symmetric.
    """

    mirror: Mirror
    primary: PrimaryStructure
    member: str
    at: Exact

    def shear(self, loads: LoadCase) -> Exact | None:
        """Return the shear force that makes the state under some loads symmetric, if any does."""
        field = self.primary.assembly.field
        zeros = [field.zero] * (len(self.primary.redundants) - 1)

        def mismatch(case: LoadCase, size: Exact) -> Exact:
            state = self.primary.state(case, [size, *zeros])
            own = runs_of(state.forces_along(self.member), BENDING_Z)[0][2]
            return own - self.mirror.image_of(state, self.member, BENDING_Z)[0][1]

        size = reduced(-mismatch(loads, field.zero) / mismatch(NO_LOADS, field.one))
        if size.depends_on(self.primary.assembly.elements[self.member].axis.coordinate):
            return None
        return size if self.mirror.holds_for(self.primary.state(loads, [size, *zeros])) else None


def symmetric_cut(mirror: Mirror, loads: LoadCase) -> SymmetricCut | None:
    """Return a cut on the axis that saves an equation under some loads, if there is one."""
    assembly = mirror.assembly
    field = assembly.field
    count = len(assembly.equilibrium.free_columns)
    for member, at in mirror.crossings() if count > 1 else ():
        place = field.express(at)
        chosen = [resolve(assembly.structure, Quantity(name, member, place)) for name in "VMN"]
        with suppress(MechanismError, ZeroDivisionError):
            cut = SymmetricCut(mirror, PrimaryStructure(assembly, chosen[:count]), member, at)
            units = (
                [field.one if n == own else field.zero for n in range(count)]
                for own in range(count)
            )
            shear, *others = (cut.primary.state(NO_LOADS, sizes) for sizes in units)
            is_split = mirror.holds_for(shear, -1) and all(map(mirror.holds_for, others))
            if is_split and cut.shear(loads) is not None:
                return cut
    return None
