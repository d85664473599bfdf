"""Turns a structure into nodes and natural modes (see fem/members/modes.py), held in arrays.

A released member end becomes a node of its own, tied to its joint in every component that is not
released. A "plain" member is straight and prismatic with uniform loads. Plain members have
closed-form modes, and are all built at once. Every other member is integrated as a rod (see
fem/members/rods.py).
"""

from collections import defaultdict
from collections.abc import Callable, Hashable
from functools import cached_property
from itertools import product
from typing import NamedTuple, TypeAlias

import numpy as np
import scipy.sparse
import sympy
from scipy.linalg import null_space

from energymethods.algebra.names import names_in
from energymethods.algebra.numeric.floating import Numbers
from energymethods.errors import ModelError
from energymethods.fem.members.modes import Modes, Span, link, local_axes, prismatic
from energymethods.fem.members.rods import Array, Extra, Matrix, Rod, positive
from energymethods.model.geometry.centreline import Centreline
from energymethods.model.parts import records
from energymethods.model.parts.laws import Law
from energymethods.model.parts.records import together
from energymethods.model.structure.checked import (
    CheckedStructure,
    require_checked,
)
from energymethods.model.structure.description import active_components
from energymethods.model.validation.refusals import couple_on_hinge, turned_hinge
from energymethods.model.validation.whole_model import end_joints

_UNIT = np.eye(6)

AxialForces: TypeAlias = Callable[[str], Callable[[Array], Array] | None]
"""Gives a member's axial force as a function of its coordinate, if it has one."""


class Batch(NamedTuple):
    """Plain members of one kind, a row each. Their modes follow each other from `first`."""

    members: list[records.Member]
    nodes: Array
    lengths: Array
    axes: Array
    compliances: Array
    first: int


class Mesh:
    """The nodes, modes and loads of a structure. If `axial` forces are given, they do work on the
    deflections, as in a second-order analysis.
    """

    def __init__(
        self,
        structure: CheckedStructure,
        number: Numbers,
        tolerance: float,
        depth: int,
        axial: AxialForces | None = None,
    ) -> None:
        require_checked(structure)
        self.axial = axial
        self.structure = structure
        self.number = number
        self._accuracy = (tolerance, depth)
        self.active = list(active_components(structure))
        self.index = {name: i for i, name in enumerate(structure.nodes)}
        self.points = [tuple(map(number, node.position)) for node in structure.nodes.values()]
        # In the limit that rigid members stand for, they bend far more readily than they stretch.
        bending = 1e9 / (np.ptp(self.points, axis=0).max() or 1.0) ** 2
        self._gives = np.array([1, 0, 0, 1, bending, bending])
        self.extras: dict[str, list[Extra]] = defaultdict(list)
        on_members = (load for load in structure.loads if load.at is not None)
        for extra in together(
            on_members,
            structure.line_loads,
            structure.temperatures,
            structure.misfits,
            structure.foundations,
        ):
            self.extras[extra.on].append(extra)
        self._blocks = [Modes(np.zeros((0, 2), dtype=int), np.zeros((0, 12)), *np.zeros((3, 0)))]
        self.count = 0
        self._loads: list[tuple[Array, Array]] = []
        self._grips: dict[int, list[Array]] = defaultdict(list)  # the axes a joint is turned about
        self.joined: list[Array] = []  # pairs of nodes that a beam makes one body
        self.own_modes: list[range] = []  # the modes of those beams
        self.ends: dict[str, list[int]] = {}  # of the members that do not end on their joints
        self.spins: dict[int, str] = {}
        self.laws: dict[int, tuple[Law, float]] = {}  # with the length that the strain is over
        self.plain: dict[str, tuple[int, int]] = {}  # the first mode, and how many
        self.batches: list[Batch] = []
        self.axial_loads: dict[str, float] = {}  # the whole load along each plain member
        self.spans: dict[str, list[tuple[Span, int]]] = {}
        self.grounded: dict[str, list[int]] = defaultdict(list)
        self.pushing: dict[int, int] = {}  # the mode of each support that only pushes
        self._further: list[tuple[int, int, float]] = []  # of constraints: a row, a mode, a force
        self._add_members()
        self._add_links()
        self.idle = self._hold_idle_rotations()
        self._add_constraints()
        self.rigid_motions = np.zeros((0, 6))
        self.holds = list[int]()
        if structure.free:
            self._hold_the_free_body()
        self.modes = Modes(*map(np.concatenate, zip(*self._blocks, strict=True)))
        self.loads = np.zeros((len(self.points), 6))
        for nodes, loads in self._loads:
            np.add.at(self.loads, nodes, loads)
        self.matrix = self.matrix_of(self.modes.forces)

    def __reduce__(self) -> tuple[type["Mesh"], tuple[object, ...]]:
        return Mesh, (self.structure, self.number, *self._accuracy, self.axial)

    @cached_property
    def extent(self) -> float:
        """A length that makes rotations comparable with displacements."""
        rods = (
            spans[0][0].rod.line.at(0).speed
            for spans in self.spans.values()
            if spans[0][0].rod.member.center
        )
        return float(max([np.ptp(self.points, axis=0).max(), *rods]) or 1.0)

    def matrix_of(self, forces: Array) -> Matrix:
        """Return the equilibrium matrix: a row for each freedom, and a column for each mode."""
        size = len(self.active)
        rows = self.modes.nodes[:, :, None] * size + np.arange(size)
        entries = forces.reshape(-1, 2, 6)[:, :, self.active].ravel()
        layout = (entries, rows.ravel(), np.arange(self.count + 1) * 2 * size)
        matrix = scipy.sparse.csc_matrix(layout, shape=(len(self.points) * size, self.count))
        if self._further:
            rows, modes, sizes = zip(*self._further, strict=True)
            matrix += scipy.sparse.csc_matrix((sizes, (rows, modes)), shape=matrix.shape)
        matrix.eliminate_zeros()
        matrix.sum_duplicates()
        return matrix

    def _add(self, modes: Modes) -> int:
        self._blocks.append(modes)
        self.count += len(modes.gap)
        return self.count - len(modes.gap)

    def _new_node(self, point: Array) -> int:
        self.points.append(tuple(point))
        return len(self.points) - 1

    def ends_of(self, member: records.Member) -> list[int]:
        return self.ends.get(member.name) or [self.index[member.start], self.index[member.end]]

    def rod(self, member: records.Member) -> Rod:
        line = Centreline(self.structure, member, self.number)
        extras = self.extras.get(member.name, [])
        force = self.axial and self.axial(member.name)
        return Rod(line, extras, self.number, self._gives, *self._accuracy, force)

    def _add_members(self) -> None:
        joints = end_joints(self.structure)
        released = {name for name, _ in joints}
        groups: dict[str, list[records.Member]] = {"bar": [], "beam": []}
        compliances: dict[Hashable, list[float] | None] = {}
        rows: dict[str, list[Array]] = {"bar": [], "beam": []}
        for name, member in self.structure.members.items():
            key = id(member.EA), id(member.EIy), id(member.EIz), id(member.GAs), id(member.GJ)
            if key not in compliances:
                compliances[key] = self._compliances(member)
            extras = self.extras.get(name, ())
            is_plain = (
                member.kind in groups
                and compliances[key] is not None
                and not (extras and member.kind == "beam" and None in (member.EIy, member.EIz))
                and (not extras or all(map(_is_uniform, extras)))
                and self._may_be_plain(member)
            )
            if member.kind == "bar" and (
                not is_plain or any(isinstance(e, records.LineLoad) for e in extras)
            ):
                is_plain = False
                turns = records.FORCES[3:] if self.structure.is_spatial else ("Mz",)
                self._release(member, [{turn: [] for turn in turns}] * 2)
            elif name in released:
                self._release(
                    member, [joints.get((name, n), {}) for n in (member.start, member.end)]
                )
            if is_plain:
                groups[member.kind].append(member)
                rows[member.kind].append(compliances[key])
            else:
                self._add_rod(member)
        for kind, members in groups.items():
            if members:
                self._add_plain(
                    members, np.array(rows[kind]), 1 if kind == "bar" else len(self.active)
                )

    def _may_be_plain(self, member: records.Member) -> bool:
        return not (self.axial and self.axial(member.name))

    def _compliances(self, member: records.Member) -> list[float] | None:
        found = [0.0] * 6
        for force, given in member.rigidities().items():
            if isinstance(given, Law):
                found[records.FORCES.index(force)] = 1.0
            elif member.coordinate in names_in(given):
                return None
            else:
                what = f"{records.RIGIDITY_OF[force]} of {member.name}"
                found[records.FORCES.index(force)] = 1 / positive(self.number(given), what)
        return found

    def _release(self, member: records.Member, joints: list[dict[str, list[sympy.Expr]]]) -> None:
        line = Centreline(self.structure, member, self.number)
        ends = self.ends_of(member)
        for side, joint in enumerate(joints):
            if not joint:
                continue
            station = line.at(side * line.end)
            node = ends[side]
            ends[side] = self._new_node(station.point)
            axes = np.kron(np.eye(2), station[1:4])
            for index in self.active:
                springs = joint.get(records.FORCES[index])
                if springs is None or springs:
                    sizes = [
                        positive(self.number(k), f"a spring of {member.name}")
                        for k in springs or ()
                    ]
                    self._add(link(ends[side], node, axes[index], 1 / sum(sizes) if sizes else 0))
                    self._grips[node].append(axes[index, 3:])
        if member.is_straight and all("T" in joint and not joint["T"] for joint in joints):
            spin = np.concatenate([np.zeros(3), line.at(0).x])
            self.spins[self._add(link(ends[0], None, spin, 0))] = member.name
        self.ends[member.name] = ends

    def _add_rod(self, member: records.Member) -> None:
        rod = self.rod(member)
        cuts = rod.cuts()
        first, last = self.ends_of(member)
        inner = [self._new_node(rod.line.at(cut).point) for cut in cuts[1:-1]]
        nodes = [first, *inner, last] if cuts[0] < 0 else [last, *inner, first]
        self.spans[member.name] = []
        for i in range(len(cuts) - 1):
            span = Span(rod, (nodes[i], nodes[i + 1]), cuts[i], cuts[i + 1], self.active)
            start = self._add(span.modes)
            self.spans[member.name].append((span, start))
            self._loads.append((nodes[i], span.load))
            self.joined.append(np.array([span.nodes]))
            self.own_modes.append(range(start, start + span.count))

    def _add_plain(self, members: list[records.Member], compliances: Array, count: int) -> None:
        nodes = np.reshape([node for member in members for node in self.ends_of(member)], (-1, 2))
        points = np.array(self.points)
        chords = points[nodes[:, 1]] - points[nodes[:, 0]]
        lengths = np.linalg.norm(chords, axis=1)
        ups = np.zeros_like(chords)
        for row in np.flatnonzero(lengths <= 1e-14 * np.abs(points[nodes[:, 1]]).max(axis=1))[:1]:
            raise ModelError(
                f"The member {members[row].name} has zero length at these values.",
                advice="Give values that keep its two ends apart.",
            )
        for row, member in enumerate(members):
            if member.up:
                ups[row] = Centreline(self.structure, member, self.number).at(0).y
        axes = local_axes(chords, ups)
        strains = np.zeros((len(members), 2))
        loads = self._uniform_loads(members, axes, lengths, strains)
        half = np.einsum("nk,nki->ni", loads, axes) * lengths[:, None] / 2
        self._loads += [(nodes[:, side], np.hstack([half, 0 * half])) for side in (0, 1)]
        start = self._add(
            prismatic(nodes, lengths, axes, compliances, loads, strains, count, self._gives[5])
        )
        pulls = loads[:, 0] * lengths
        self.axial_loads |= {members[row].name: pulls[row] for row in np.flatnonzero(pulls)}
        self.batches.append(Batch(members, nodes, lengths, axes, compliances, start))
        self.plain |= {m.name: (start + row * count, count) for row, m in enumerate(members)}
        if count > 1:
            self.joined.append(nodes)
            self.own_modes.append(range(start, self.count))
        for row, member in enumerate(members):
            if type(member.EA) is Law:
                self.laws[start + row * count] = (member.EA, lengths[row])

    def _uniform_loads(
        self, members: list[records.Member], axes: Array, lengths: Array, strains: Array
    ) -> Array:
        """Return the loads in the members' axes, and add up their free strains."""
        number = self.number
        given = defaultdict[str, list[Array]](list)
        for row, member in enumerate(members):
            for extra in self.extras.get(member.name, ()):
                if isinstance(extra, records.LineLoad):
                    given[extra.axes].append((row, *map(number, extra.components)))
                elif isinstance(extra, records.Misfit):
                    strains[row, 0] += number(extra.elongation) / lengths[row]
                elif isinstance(extra, records.Temperature):
                    strains[row] += number(extra.alpha) * np.array(
                        [number(extra.change), -number(extra.gradient)]
                    )
        loads = np.zeros((len(members), 3))
        for kind, entries in given.items():
            table = np.array(entries)
            rows = table[:, 0].astype(int)
            sizes = table[:, 1:]
            if kind == "projected":
                sizes *= np.linalg.norm(np.cross(axes[rows, :1], np.eye(3)), axis=2)
            np.add.at(
                loads,
                rows,
                sizes if kind == "local" else np.einsum("nki,ni->nk", axes[rows], sizes),
            )
        return loads

    def _add_links(self) -> None:
        structure = self.structure
        number = self.number
        for place, support in enumerate(structure.supports):
            node = self.index[support.node]
            for turns, direction, value, only_pushes in support.restraints(structure.is_spatial):
                unit = np.zeros(6)
                unit[3 * turns : 3 * turns + 3] = [number(part) for part in direction]
                unit /= positive(float(np.linalg.norm(unit)), f"the normal at {support.node}")
                if unit[self.active].any():
                    mode = self._add(link(node, None, unit, 0, -number(value)))
                    self.grounded[support.node].append(mode)
                    self._grips[node].append(unit[3:])
                    if only_pushes:
                        self.pushing[place] = mode
        for spring in structure.springs:
            node = self.index[spring.node]
            other = self.index.get(spring.to or "")
            for index, given in spring.stiffnesses().items():
                is_law = isinstance(given, Law)
                size = 1.0 if is_law else positive(number(given), f"the spring at {spring.node}")
                mode = self._add(link(node, other, -_UNIT[index], 1 / size))
                if spring.name:
                    self.grounded[spring.name].append(mode)
                if isinstance(given, Law):
                    self.laws[mode] = given, 1.0
                if other is None:
                    self.grounded[spring.node].append(mode)
                for end in (node, other) if other is not None else (node,):
                    self._grips[end].append(_UNIT[index, 3:])
        nodal = [load for load in structure.loads if load.at is None]
        sizes = np.reshape([number(size) for load in nodal for size in load.components], (-1, 6))
        self._loads.append((np.array([self.index[load.on] for load in nodal], dtype=int), sizes))

    def _add_constraints(self) -> None:
        """A mode holds the forces on a constraint's first node; those on the rest stand apart."""
        for constraint in self.structure.constraints:
            first = constraint.terms[0].node
            pushes = defaultdict[str, Array](lambda: np.zeros(6))
            for factor, node, motion in constraint.terms:
                pushes[node] += self.number(factor) * _UNIT[records.MOTIONS.index(motion)]
            for node, push in pushes.items():
                if np.any(
                    np.abs(self.idle.get(self.index[node], _UNIT[:0, :3]) @ push[3:]) > 1e-10
                ):
                    raise turned_hinge(constraint, node)
            mode = self._add(
                link(self.index[first], None, pushes.pop(first), 0, -self.number(constraint.value))
            )
            for (node, push), (place, index) in product(pushes.items(), enumerate(self.active)):
                self._further.append(
                    (self.index[node] * len(self.active) + place, mode, -push[index])
                )
            if constraint.name:
                self.grounded[constraint.name].append(mode)

    def _hold_the_free_body(self) -> None:
        """Add supports against the rigid motions. Each is a shift, and a turn about the origin."""
        points = np.array(self.points)
        active = self.active
        scale = np.repeat([1, np.abs(points).max() or 1.0], 3)

        def resultant(nodes: Array, forces: Array) -> Array:
            pairs = forces.reshape(-1, 2, 3)
            moments = pairs[:, 1] + np.cross(points[nodes], pairs[:, 0])
            return (np.concatenate([pairs[:, 0].sum(0), moments.sum(0)]) / scale)[active]

        def rank(rows: list[Array]) -> int:
            return int(np.linalg.matrix_rank(np.array(rows), tol=1e-9))

        modes = Modes(*map(np.concatenate, zip(*self._blocks, strict=True)))
        links = (mode for own in self.grounded.values() for mode in own)
        held = [np.zeros(len(active)), *(resultant(modes.nodes[m], modes.forces[m]) for m in links)]
        free = null_space(np.array(held), rcond=1e-9).T
        self.rigid_motions = free @ np.eye(6)[active] / scale
        for node, index in product(self.index.values(), active):
            row = resultant(np.array([node]), _UNIT[index])
            is_idle = index > 2 and node in self.idle
            if not is_idle and rank([*held, row]) > rank(held):
                held.append(row)
                self.holds.append(self._add(link(node, None, _UNIT[index], 0)))

    def _hold_idle_rotations(self) -> dict[int, Array]:
        """Hold each joint about the axes that nothing turns it about, and return those axes."""
        loose = np.ones(len(self.points), dtype=bool)
        for pairs in self.joined:
            loose[pairs.ravel()] = False
        turnable = np.eye(3)[[index - 3 for index in self.active if index > 2]]
        idle = {}
        for node in map(int, np.flatnonzero(loose)):
            grips = np.reshape(self._grips.get(node, ()), (-1, 3)) @ turnable.T
            idle[node] = null_space(grips, rcond=1e-10).T @ turnable if grips.any() else turnable
        for load in self.structure.loads:
            if load.at is None and self.index[load.on] in idle:
                couple = np.array([self.number(size) for size in load.components[3:]])
                if np.linalg.norm(idle[self.index[load.on]] @ couple) > 1e-10 * np.linalg.norm(
                    couple
                ):
                    raise couple_on_hinge(self.structure, load.on)
        if idle:
            nodes = np.repeat(list(idle), [len(axes) for axes in idle.values()])
            forces = np.zeros((len(nodes), 12))
            zero = np.zeros(len(nodes))
            forces[:, 3:6] = np.vstack(list(idle.values()))
            self._add(Modes(np.column_stack([nodes, nodes]), forces, zero, zero, zero))
        return idle


def _is_uniform(extra: Extra) -> bool:
    if isinstance(extra, records.Temperature):
        return "x" not in names_in(extra.change, extra.gradient)
    if not isinstance(extra, records.LineLoad):
        return isinstance(extra, records.Misfit)
    return (
        extra.over is None
        and extra.couples == (0, 0, 0)
        and all(
            not isinstance(q, tuple) and (q.is_Rational or "x" not in names_in(q))
            for q in extra.components
        )
    )
