"""A truss with large displacements: the extensions of its bars, and the work of its loads.

With "exact" kinematics an extension is the true change of length. "moderate" keeps the square of a
bar's rotation, as von Kármán's strain does. "shallow" also measures along the horizontal.
"""

from collections.abc import Iterator
from typing import NamedTuple

import sympy

from energymethods.algebra.core.exact import Exact
from energymethods.algebra.core.vectors import Vector
from energymethods.algebra.solvers.linear import Row
from energymethods.errors import ModelError, NoClosedFormError, excerpt
from energymethods.mechanics.assembly.assembly import Assembly
from energymethods.mechanics.assembly.shapes import FreeDisplacements, work_of
from energymethods.mechanics.members.force_distributions import AXIAL
from energymethods.mechanics.nonlinear.law_curve import LawCurve
from energymethods.mechanics.questions.at_nodes import NodeDisplacement
from energymethods.mechanics.questions.task import unknowns_for
from energymethods.mechanics.symbols import loads_as_declared
from energymethods.model.parts.laws import Law
from energymethods.model.questions.question import DISPLACEMENT, Quantity, QuestionLike
from energymethods.model.questions.reading import resolve
from energymethods.model.structure.checked import (
    CheckedStructure,
)


class Bar(NamedTuple):
    """A bar, or a spring taken as one of unit length. `extension` is the elastic one."""

    name: str
    extension: sympy.Expr
    length: sympy.Expr
    rigidity: sympy.Expr | LawCurve
    from_geometry: sympy.Expr  # the extension again, from the displacements as they stand

    def energy(self, extension: sympy.Expr) -> sympy.Expr:
        if isinstance(self.rigidity, LawCurve):
            return self.length * self.rigidity.area(extension / self.length)
        return self.rigidity * extension**2 / (2 * self.length)

    def force(self, extension: sympy.Expr) -> sympy.Expr:
        if isinstance(self.rigidity, LawCurve):
            return self.rigidity.response(extension / self.length)
        return self.rigidity * extension / self.length


class LargeDisplacementTruss:
    """The energy of a truss in its free displacements, the `unknowns`.

    The first unknown is the displacement that was asked for, taken along its load. `load` is the
    one symbol that all loads are proportional to, or else a factor on them.
    """

    def __init__(
        self, structure: CheckedStructure, question: QuestionLike | None, kinematics: str
    ) -> None:
        self.structure = structure
        self.kinematics = kinematics
        self.assembly = assembly = Assembly(structure)
        self.write = unknowns_for(assembly)
        field = assembly.field
        loads = assembly.real_loads().forces
        row, joints = self._asked(question, loads)
        with loads_as_declared(field):
            self.sense = -1 if row in loads and field.order.sign(loads[row]) == -1 else 1
        sizes = {each: self._unknown(each) for each in joints.free if each != row}
        sizes[row] = self.write.new("w", "w_0")
        self.unknowns = tuple(self.write(sizes[each]) for each in sorted(sizes, key=row.__ne__))
        sizes[row] *= self.sense
        self._motions = joints.motions([sizes[r] for r in joints.free], assembly.free_deformations)
        work = self.write.plain(work_of(loads, self._motions, field.zero))
        symbols = (symbol for symbol in work.free_symbols if symbol.name in field.loads)
        scales = [symbol for symbol in symbols if not sympy.cancel(work / symbol).has(symbol)]
        self.load = scales[0] if len(scales) == 1 else self.write.name("lambda")
        self.work = work if len(scales) == 1 else self.load * work
        self.bars = [*map(self._bar, assembly.elements), *self._springs()]
        self.strain_energy = sympy.Add(*(bar.energy(bar.extension) for bar in self.bars))

    def _asked(self, question: QuestionLike | None, loads: Row) -> tuple[int, FreeDisplacements]:
        """Return the freedom that is asked for, and the free ones with it among them."""
        assembly = self.assembly
        loaded = [row for row in FreeDisplacements(assembly, loads).free if row in loads]
        if not loaded:
            raise ModelError(
                "No load acts on a joint that is free to move.",
                advice="Add a load on a free joint, with `add_load`.",
            )
        owner = assembly.freedoms.owners[loaded[0]]
        usual = Quantity(owner.component, owner.node)
        self.question = asked = resolve(self.structure, question or usual)
        is_of_a_joint = asked.kind == DISPLACEMENT and not (
            asked.on_member or asked.is_rotational or asked.terms
        )
        wanted = NodeDisplacement(assembly, asked).freedoms() if is_of_a_joint else {}
        joints = FreeDisplacements(assembly, wanted)
        if not wanted or min(wanted) not in joints.free:
            raise ModelError(
                f"{asked} is not a free displacement of a joint.",
                advice=f'Ask for a displacement such as "{usual}".',
            )
        return min(wanted), joints

    def _unknown(self, row: int) -> Exact:
        owner = self.assembly.freedoms.owners[row]
        return self.write.new(f"u_{owner.component[1:]},{owner.node}")

    def _bar(self, name: str) -> Bar:
        element = self.assembly.elements[name]
        field = self.assembly.field
        write = self.write.plain
        start, end = (
            sum(
                (way * self._motions.get(row, field.zero) for row, _, way in own),
                Vector.zero(field),
            )
            for own in self.assembly.freedoms.ends[name]
        )
        chord = element.axis.chord
        shift = end - start
        length = element.axis.end
        if self.kinematics == "exact":
            squares = (write(part) ** 2 for part in chord + shift)
            extension = sympy.sqrt(sympy.Add(*squares)) - write(length)
        else:
            level = Vector(chord.x, field.zero, chord.z)
            line = level if self.kinematics == "shallow" and not level.is_zero() else chord
            across = shift.dot(shift) - shift.dot(line) ** 2 / line.dot(line)
            length = line.length()
            extension = write((shift.dot(chord) + across / 2) / length)
        free = write(element.free_strains.get(AXIAL, field.zero) * length)
        measured = self._measured(*(sympy.Matrix(list(map(write, v))) for v in (chord, shift)))
        rigidity: sympy.Expr | LawCurve
        if AXIAL in element.laws:
            rigidity = self._curve(element.laws[AXIAL])
        else:
            rigidity = write(element.axis.end * chord.dot(chord) / element.flexibility[0][0])
        return Bar(name, extension - free, write(length), rigidity, measured - free)

    def _measured(self, chord: sympy.Matrix, shift: sympy.Matrix) -> sympy.Expr:
        """Return an extension from the change in the square of a bar's length."""
        before = chord.dot(chord)
        change = shift.dot(2 * chord + shift)
        if self.kinematics == "exact":
            return change / (sympy.sqrt(before + change) + sympy.sqrt(before))
        level = sympy.Matrix([chord[0], 0, chord[2]])
        line = level if self.kinematics == "shallow" and any(level) else chord
        square = line.dot(line)
        return (change - shift.dot(line) ** 2 / square) / (2 * sympy.sqrt(square))

    def _springs(self) -> Iterator[Bar]:
        assembly = self.assembly
        write = self.write.plain
        for column, link in assembly.links.items():
            if (given := link.stiffness) is not None:
                extension = work_of(assembly.columns[column], self._motions, assembly.field.zero)
                stiffness = self._curve(given) if isinstance(given, Law) else write(given)
                name = f"{link.node},{column}"
                one = sympy.S.One
                yield Bar(name, write(extension), one, stiffness, self.write(extension))

    def _curve(self, law: Law) -> LawCurve:
        curve = LawCurve(law, False, self.structure, self.assembly.field.symbols)
        for side in curve.sides.values():
            if side.reach is not sympy.oo:
                raise NoClosedFormError(
                    f"The law {excerpt(law.formula)} ends at {excerpt(side.reach)}, and a "
                    "load path in closed form would run past that end.",
                    advice="Use `em.fem.solve(structure, values, large_displacements=True)`.",
                )
        return curve
