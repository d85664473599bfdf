"""The calls that join members, hold nodes and add masses."""

from collections.abc import Sequence

import sympy

from energymethods.algebra.parsing.values import Value, is_sequence
from energymethods.algebra.units.dimensions import LENGTH, MASS, STRESS, Dimension
from energymethods.errors import excerpt
from energymethods.keywords import methods_check_keywords
from energymethods.model.parts import records
from energymethods.model.parts.laws import Law
from energymethods.model.parts.symbol_register import LOAD
from energymethods.model.structure.arguments import ArgumentReader
from energymethods.model.structure.constraints import tied_motions
from energymethods.model.structure.description import Description


@methods_check_keywords
class Supports(Description):
    def add_hinge(self, node: str) -> None:
        """Let every member end at a node turn freely.

        Parameters
        ----------
        node
            The joint.

        Raises
        ------
        ModelError
            If the node is unknown.

        Examples
        --------
        >>> import energymethods as em
        >>> s = em.templates.cantilever("L", EI="EI")
        >>> s.add_hinge("B")
        """
        self.hinges.append(records.Hinge(self._arguments("hinge").known("node", node, self.nodes)))

    def add_release(self, on: str, node: str, components: str | Sequence[str]) -> None:
        """Free one end of a member from some internal forces.

        Parameters
        ----------
        on, node
            The member, and the node at that end.
        components
            Some of N, V and M; in space N, Vy, Vz, T, My and Mz.

        Raises
        ------
        ModelError
            If the member is a bar.

        Examples
        --------
        >>> import energymethods as em
        >>> s = em.templates.cantilever("L", EI="EI")
        >>> s.add_release("AB", "B", ["M"])
        """
        read = self._arguments("release on", on)
        names = components if is_sequence(components) else [components]
        choices = (*records.FORCES, "V", "M")
        chosen = [read.choice("internal force", name, choices) for name in names]
        forces = tuple(dict.fromkeys(records.PLANE_FORCES.get(name, name) for name in chosen))
        if not forces:
            raise read.fault(
                "The release frees no force.",
                advice='List some internal forces, as in `components=["M"]`.',
            )
        self.releases.append(records.Release(*self._member_end(read, on, node), forces))

    def add_end_spring(
        self,
        on: str,
        node: str,
        *,
        krx: Value | None = None,
        kry: Value | None = None,
        krz: Value | None = None,
    ) -> None:
        """Join one end of a member to its node by rotational springs.

        Parameters
        ----------
        on, node
            The member, and the node at that end.
        krx, kry, krz
            The stiffnesses, about the member's axes. 0 makes a hinge, and `oo` a rigid joint.

        Raises
        ------
        ModelError
            If no stiffness is given.

        Examples
        --------
        >>> import energymethods as em
        >>> s = em.templates.cantilever("L", EI="EI")
        >>> s.add_end_spring("AB", "A", krz="k")
        """
        read = self._arguments("end spring on", on)
        stiffness = self._springs(read, records.SPRINGS[3:], (krx, kry, krz), law=False)
        read.keep(
            self.end_springs, records.EndSpring(*self._member_end(read, on, node), *stiffness)
        )

    def add_support(
        self,
        node: str,
        kind: str | None = None,
        *,
        normal: Sequence[Value] | None = None,
        ux: Value | None = None,
        uy: Value | None = None,
        uz: Value | None = None,
        rx: Value | None = None,
        ry: Value | None = None,
        rz: Value | None = None,
        gap: Value | None = None,
        settlement: Value | None = None,
        case: str | None = None,
    ) -> None:
        """Hold a node.

        Parameters
        ----------
        node
            The node to hold.
        kind, normal
            "fixed", "pin", or "roller", which holds `uy` or the direction `normal`.
        ux, uy, uz, rx, ry, rz
            Hold that component at that value: `rz=0` is a guide, `uy=-d` a settlement.
        gap
            The roller only pushes, along its normal, once the node has moved this far towards it.
        settlement
            The roller moves the node this far along its normal.
        case
            The load case of that movement. The support itself is there in every case.

        Raises
        ------
        ModelError
            If it holds nothing, or a keyword does not go with its kind.

        Examples
        --------
        >>> import energymethods as em
        >>> s = em.templates.cantilever("L", EI="EI")
        >>> s.add_support("B", "roller", gap="d")
        """
        read = self._arguments("support at", node)
        given = zip(records.MOTIONS, (ux, uy, uz, rx, ry, rz), strict=True)
        held = [read.optional(name, value, LOAD) for name, value in given]
        if isinstance(kind, str) and kind.strip().lower().startswith(("guid", "slid")):
            raise read.fault(
                f"{excerpt(kind)!r} is not a kind of support.",
                advice="Leave the kind out. Hold the rotation with `rz=0`, and one direction with "
                "`ux=0` or `uy=0`.",
            )
        if kind is not None:
            kind = read.choice("kind of support", kind, ("fixed", "pin", "roller"))
        if normal is not None and kind not in (None, "roller"):
            raise read.fault(
                f"A {kind} support has no normal.",
                advice='Use `kind="roller"`, or leave the normal out.',
            )
        if gap is not None and kind not in (None, "roller"):
            raise read.fault(
                f"A {kind} support has no gap.",
                advice='Use `kind="roller"`, which then only pushes.',
            )
        if settlement is not None and (kind not in (None, "roller") or gap is not None):
            raise read.fault(
                "Only a roller with no gap takes a settlement along its normal.",
                advice="Prescribe the movement with `ux=` or `uy=` instead.",
            )
        if kind is normal is gap is settlement is None and all(value is None for value in held):
            raise read.fault(
                "The support holds nothing.",
                advice='Give it a kind, such as `kind="pin"`, or a prescribed displacement, such '
                "as `uy=0`.",
            )
        node = read.known("node", node, self.nodes)
        support = records.Support(node, kind, read.direction("normal", normal), *held)
        moved = read.optional("settlement", settlement, LOAD)
        support = support._replace(gap=read.optional("gap", gap, LOAD), settlement=moved)
        if case is not None and not any((*held, moved)):
            raise read.fault(
                "The load case of a support applies to its settlement, and this support has none.",
                advice="Leave `case=` out.",
            )
        read.keep(self.supports, support._replace(case=read.case(case)))

    def add_spring(
        self,
        node: str,
        *,
        kx: Value | Law | None = None,
        ky: Value | Law | None = None,
        kz: Value | Law | None = None,
        krx: Value | Law | None = None,
        kry: Value | Law | None = None,
        krz: Value | Law | None = None,
        to: str | None = None,
        name: str | None = None,
    ) -> None:
        """Add springs from a node to the ground, or to another node.

        Parameters
        ----------
        node, to
            Its node, and its other end if that is not the ground.
        kx, ky, kz, krx, kry, krz
            Stiffnesses or laws, in the global axes. A law's `e` is the motion of `node`, less that
            of `to`. A stiffness of 0 holds nothing, and one of `oo` is rigid.
        name
            With one, its force on `node` can be asked, as in "Fy(S)".

        Raises
        ------
        ModelError
            If no stiffness is given, or one is negative.

        Examples
        --------
        >>> import energymethods as em
        >>> s = em.templates.cantilever("L", EI="EI")
        >>> s.add_spring("B", ky="k", name="S")
        """
        read = self._arguments("spring at", node)
        node = read.known("node", node, self.nodes)
        to = None if to is None else read.known("node", to, self.nodes)
        if to == node:
            raise read.fault(
                "The spring joins a node to itself.",
                advice="For a spring to the ground, leave `to=` out.",
            )
        stiffness = self._springs(read, records.SPRINGS, (kx, ky, kz, krx, kry, krz), law=True)
        name = None if name is None else self._new_name(read, name)
        if name is not None and sympy.oo in stiffness:
            raise read.fault(
                "An infinite spring cannot have a name.",
                advice="Leave the name out, or use `add_constraint`, whose force can be asked by "
                "name.",
            )
        read.keep(self.springs, records.Spring._make([node, to, *stiffness, name]))
        if name is not None:
            self._register.springs |= {name}

    def add_constraint(
        self,
        combination: str,
        value: Value = 0,
        name: str | None = None,
        *,
        case: str | None = None,
    ) -> None:
        """Hold a linear combination of nodes' displacements: a lever, a link, a pair of gears.

        Parameters
        ----------
        combination, value
            Such as "uy(B) - 2*uy(D)", and what it is held at.
        name
            With one, its force on the first node named can be asked, as in "Fy(S)".
        case
            The load case of its value.

        Raises
        ------
        ModelError
            If the combination is not linear in displacements and rotations of nodes.

        Examples
        --------
        >>> import energymethods as em
        >>> s = em.templates.cantilever("L", EI="EI")
        >>> s.add_constraint("uy(B) + L*rz(B)")
        """
        read = self._arguments("constraint", combination)
        if self.free:
            raise read.fault(
                "A free structure cannot have a constraint.",
                advice="Give the structure supports, and leave `free=True` out.",
            )
        terms = tied_motions(read, combination, self.nodes)
        has_lengths = any(t.motion[0] == "u" and t.factor.is_number for t in terms)
        size = read.value("value", value, LOAD, dimension=LENGTH if has_lengths else None)
        name = None if name is None else self._new_name(read, name)
        read.keep(self.constraints, records.Constraint(terms, size, name, read.case(case)))
        if name is not None:
            self._register.springs |= {name}

    def add_mass(
        self, node: str, mass: Value, rotary: Value | Sequence[Value] | None = None
    ) -> None:
        """Add a point mass. It has a weight only with `add_gravity`.

        Parameters
        ----------
        node, mass
            The node, and its mass.
        rotary
            Its moment of inertia; in space, one for all axes or those about x, y and z.

        Raises
        ------
        ModelError
            If the mass is negative.

        Examples
        --------
        >>> import energymethods as em
        >>> s = em.templates.cantilever("L", EI="EI")
        >>> s.add_mass("B", "M", rotary="J")
        """
        read = self._arguments("mass at", node)

        def size(label: str, given: Value, dimension: Dimension) -> sympy.Expr:
            return self._springs(read, (label,), (given,), law=False, dimension=dimension)[0]

        inertia: sympy.Expr | records.Triple | None = None
        if is_sequence(rotary):
            about_axes = read.sequence("rotary", rotary, (3,), "(Jx, Jy, Jz)")
            inertia = tuple(size("rotary", each, MASS * LENGTH**2) for each in about_axes)
        elif rotary is not None:
            inertia = size("rotary", rotary, MASS * LENGTH**2)
        node = read.known("node", node, self.nodes)
        read.keep(self.masses, records.Mass(node, size("mass", mass, MASS), inertia))

    def add_foundation(self, on: str, *, kx: Value | None = None, ky: Value | None = None) -> None:
        """Rest a member on distributed springs.

        Parameters
        ----------
        on
            A straight member.
        kx, ky
            Stiffnesses per unit length, along the member and across it. They may vary along it.

        Raises
        ------
        ModelError
            If the member is curved, or is a bar with `ky`.

        Examples
        --------
        >>> import energymethods as em
        >>> s = em.templates.cantilever("L", EI="EI")
        >>> s.add_foundation("AB", ky="k")
        """
        read = self._arguments("foundation under", on)
        member = self.members[read.known("member", on, self.members)]
        if not member.is_straight:
            raise read.fault(
                "Only a straight member can rest on a foundation.",
                advice="Use springs at nodes instead.",
            )
        if member.kind == "bar" and ky is not None:
            raise read.fault(
                "A bar cannot rest on springs across its axis (ky).",
                advice=f"Make {member.name} a beam.",
            )
        read.coordinate = member.coordinate
        stiffness = self._springs(read, ("kx", "ky"), (kx, ky), law=False, dimension=STRESS)
        if sympy.oo in stiffness:
            raise read.fault(
                "The modulus of the foundation is infinite.",
                advice="Give a finite modulus, or use `add_support`.",
            )
        read.keep(self.foundations, records.Foundation(member.name, *stiffness))

    def _member_end(self, read: ArgumentReader, on: str, node: str) -> tuple[str, str]:
        member = self.members[read.known("member", on, self.members)]
        if member.kind == "bar":
            raise read.fault(
                "The ends of a bar are pins already.", advice=f"Make {member.name} a beam."
            )
        ends = dict.fromkeys((member.start, member.end))
        return member.name, read.known("end of this member named", node, ends)

    @staticmethod
    def _springs(
        read: ArgumentReader,
        names: tuple[str, ...],
        given: tuple[Value | Law | None, ...],
        law: bool,
        dimension: Dimension | None = None,
    ) -> list[records.Rigidity]:
        if all(value is None for value in given):
            raise read.fault("No size is given.", advice=f"Give {' or '.join(names)}.")
        return [
            read.rigidity(name, value, bool(read.coordinate), law, dimension)
            for name, value in zip(names, given, strict=True)
        ]
