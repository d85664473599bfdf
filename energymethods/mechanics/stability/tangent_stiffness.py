"""The stiffness of a plane structure under the axial forces of its linear solution."""

from collections.abc import Iterator, Mapping

from energymethods.algebra.core.exact import Exact, total
from energymethods.algebra.core.relations import reduced, simplest
from energymethods.algebra.solvers.linear import Row, add_to
from energymethods.errors import NoClosedFormError
from energymethods.mechanics.assembly.assembly import Assembly
from energymethods.mechanics.assembly.freedoms import loads_on
from energymethods.mechanics.assembly.shapes import FreeDisplacements, work_of
from energymethods.mechanics.assembly.state import State
from energymethods.mechanics.members.force_distributions import (
    AXIAL,
    BENDING_Z,
    SHEAR_Y,
    ConjugatePair,
    Piece,
)


class TangentStiffness:
    """The stiffness in the displacements that supports and rigid members leave free.

    `forces` is the mean axial force of each member that has one. `bowing` names those of them that
    also bend. Each force N adds N L psi^2/2 to the energy as its member's chord turns by psi.
    """

    def __init__(self, linear: State, assembly: Assembly | None = None) -> None:
        """`assembly` is the structure itself, if the linear state needed more supports."""
        self.assembly = assembly or linear.assembly
        self.field = self.assembly.field
        self.forces: dict[str, Exact] = {}
        self.bowing: list[str] = []
        self.uneven: dict[str, list[Piece]] = {}  # the axial force of a stiff member, if it varies
        for name in self.assembly.elements:
            self._add(name, linear.forces_along(name).pieces)
        self.kinematics = FreeDisplacements(self.assembly, ())
        zero = self.field.zero
        count = len(self.kinematics.free)
        units = ([self.field.one if i == j else zero for i in range(count)] for j in range(count))
        self.shapes = [self.kinematics.motions(sizes, {}) for sizes in units]
        self.plain = dict(self._plain_stiffness())

    def _add(self, name: str, pieces: list[Piece]) -> None:
        element = self.assembly.elements[name]
        zero = self.field.zero
        x = element.axis.coordinate
        forces = [each.forces.get(AXIAL, zero) for each in pieces]
        if all(force.is_zero() for force in forces):
            return
        is_even = not forces[0].depends_on(x) and all((f - forces[0]).is_zero() for f in forces)
        if {BENDING_Z, SHEAR_Y} & element.rigidities.keys() or BENDING_Z in element.free_strains:
            _refuse_unless_prismatic(self.assembly, name, is_even)
            self.bowing.append(name)
        elif not is_even:
            self.uneven[name] = pieces
        shares = (element.integral(f, *each[:2]) for f, each in zip(forces, pieces, strict=True))
        self.forces[name] = simplest(total(self.field, shares) / element.axis.end)

    def _plain_stiffness(self) -> Iterator[tuple[int, Row]]:
        """Yield each basic force per unit of each deformation, where no axial force changes it."""
        assembly = self.assembly
        for name, columns in assembly.columns_of.items():
            for mode, row in assembly.elements[name].stiffness.items():
                if mode == 0 or name not in self.bowing:
                    yield columns[mode], {columns[other]: size for other, size in row.items()}
        for column, link in assembly.links.items():
            if isinstance(link.stiffness, Exact):
                yield column, {column: link.stiffness}

    def chord(self, name: str) -> Row:
        """Return the rotation of a member's chord per unit of each freedom."""
        axis = self.assembly.elements[name].axis
        start, end = self.assembly.freedoms.ends[name]
        across = ConjugatePair.zero(self.field)._replace(along=axis.frame.y / axis.end)
        return add_to(loads_on(end, across), loads_on(start, across), -1)

    def can_lean(self, name: str) -> bool:
        return bool(self._in_unknowns(self.chord(name)))

    def _in_unknowns(self, over_freedoms: Row) -> Row:
        works = (reduced(work_of(over_freedoms, shape, self.field.zero)) for shape in self.shapes)
        return add_to({}, dict(enumerate(works)))

    def _add_product(self, matrix: list[Row], first: Row, second: Row, size: Exact) -> None:
        right = self._in_unknowns(second)
        for row, entry in self._in_unknowns(first).items():
            add_to(matrix[row], right, entry * size)

    def matrix(
        self,
        functions: Mapping[str, tuple[Exact, Exact]],
        forces: Mapping[str, Exact],
    ) -> list[Row]:
        """Return the stiffness, for some stability functions and some axial forces, by member."""
        assembly = self.assembly
        columns = self.assembly.columns
        matrix: list[Row] = [{} for _ in self.shapes]
        for column, row in self.plain.items():
            for other, size in row.items():
                self._add_product(matrix, columns[column], columns[other], size)
        for name, (near, far) in functions.items():
            element = assembly.elements[name]
            unit = element.rigidities[BENDING_Z] / element.axis.end
            ends = assembly.columns_of[name][1:]
            for one in ends:
                for other in ends:
                    size = unit * (near if one == other else -far)
                    self._add_product(matrix, columns[one], columns[other], size)
        for name, force in forces.items():
            chord = self.chord(name)
            self._add_product(matrix, chord, chord, force * assembly.elements[name].axis.end)
        return [add_to({}, {c: reduced(entry) for c, entry in row.items()}) for row in matrix]


def _refuse_unless_prismatic(assembly: Assembly, name: str, is_even: bool) -> None:
    element = assembly.elements[name]
    across = (element.rigidities[i] for i in (BENDING_Z, SHEAR_Y) if i in element.rigidities)
    if any(each.on == name for each in assembly.structure.foundations):
        fault = "it rests on a foundation"
    elif BENDING_Z not in element.rigidities:
        fault = "it deflects with no EI"
    elif any(rigidity.depends_on(element.axis.coordinate) for rigidity in across):
        fault = "its rigidity varies"
    elif not is_even:
        fault = "its axial force varies along it"
    else:
        return
    raise NoClosedFormError(
        f"{name} has no closed form as a beam-column, because {fault}.",
        name,
        advice="Use finite elements, with `em.fem.solve(structure, values, second_order=True)` or "
        "`em.fem.buckling(structure, values)`. For an estimate of the buckling load, use "
        "`em.buckling(structure)`.",
    )
