"""The calls that give a structure its shape: its nodes, and the members between them."""

from collections.abc import Collection, Sequence

from energymethods.algebra.parsing.values import Value, is_sequence
from energymethods.keywords import methods_check_keywords
from energymethods.model.parts.laws import Law
from energymethods.model.parts.records import Member, Node, Rigidity
from energymethods.model.parts.symbol_register import GEOMETRY
from energymethods.model.structure.arguments import ArgumentReader
from energymethods.model.structure.description import Description
from energymethods.sections import Section


@methods_check_keywords
class Framework(Description):
    def add_node(self, name: str, x: Value, y: Value = 0, z: Value | None = None) -> None:
        """Add a node.

        Parameters
        ----------
        name
            Text that no node, member or spring has yet.
        x, y, z
            Its position. Any `z` makes the structure spatial.

        Raises
        ------
        ModelError
            If the name is taken, or a coordinate is no length.

        Examples
        --------
        >>> import energymethods as em
        >>> s = em.Structure()
        >>> s.add_node("A", 0)
        >>> s.add_node("B", "L")
        >>> list(s.nodes)
        ['A', 'B']
        """
        read = self._arguments("node", name)
        node = Node(
            self._new_name(read, name),
            read.value("x", x, GEOMETRY),
            read.value("y", y, GEOMETRY),
            read.optional("z", z, GEOMETRY),
        )
        read.accept()
        self.nodes[node.name] = node
        self.is_spatial |= z is not None

    def add_beam(
        self,
        start: str,
        end: str,
        *,
        EI: Value | Law | None = None,
        EA: Value | Law | None = None,
        GAs: Value | None = None,
        GJ: Value | None = None,
        EIy: Value | None = None,
        EIz: Value | None = None,
        up: Sequence[Value] | None = None,
        section: Section | None = None,
        mass: Value | None = None,
        hinged: str | Collection[str] = (),
        name: str | None = None,
    ) -> None:
        """Add a straight beam.

        Parameters
        ----------
        start, end
            Its two nodes.
        EI, EA, GAs, GJ
            One that is left out, or is `oo`, is rigid. One that holds `x` varies along the beam.
        EIy, EIz, up
            In space, two bending rigidities in place of `EI`, and the side that local y points to.
        section
            It supplies the rigidities that are not given.
        mass
            Per unit length.
        hinged
            The nodes at which its end turns freely.
        name
            By default `start + end`.

        Raises
        ------
        ModelError
            If it has no bending rigidity, or a value is not positive.

        Examples
        --------
        >>> import energymethods as em
        >>> s = em.Structure()
        >>> s.add_node("A", 0)
        >>> s.add_node("B", "L")
        >>> s.add_beam("A", "B", EI="EI")
        """
        read, names = self._begin("beam", start, end, name)
        if self.is_spatial and up is None and EIy is not None and EIz is not None and EIy != EIz:
            raise read.fault(
                "Two different bending rigidities need the direction of the local y axis.",
                advice="Give that direction, as in `up=(0, 1, 0)`.",
            )
        section = read.section(section)
        stiffness = self._stiffness(read, section, EI, EIy, EIz, EA, GAs, GJ)
        ends = self._mass_and_hinges(read, names, mass, hinged)
        self._finish(
            read, Member("beam", *names, *stiffness, *ends, read.direction("up", up), section)
        )

    def add_bar(
        self,
        start: str,
        end: str,
        *,
        EA: Value | Law | None = None,
        section: Section | None = None,
        mass: Value | None = None,
        name: str | None = None,
        only: str | None = None,
    ) -> None:
        """Add a pin-ended bar. A load across it goes to its ends without bending it.

        Parameters
        ----------
        start, end
            Its two nodes.
        EA, section
            Its axial rigidity, which may be `oo`; or a section that gives it.
        mass, name
            As for `add_beam`.
        only
            "tension" or "compression": under the other it goes slack.

        Raises
        ------
        ModelError
            If it has no axial rigidity.

        Examples
        --------
        >>> import energymethods as em
        >>> s = em.Structure()
        >>> s.add_node("A", 0)
        >>> s.add_node("B", "L")
        >>> s.add_bar("A", "B", EA="EA", only="tension")
        """
        read, names = self._begin("bar", start, end, name)
        section = read.section(section)
        if EA is None and (section is None or section.EA is None):
            raise read.fault(
                "A bar needs an axial rigidity.",
                advice='Give it `EA="EA"` or a section. For a rigid bar, give `EA="oo"`.',
            )
        axial = read.rigidity("EA", section.EA if section and EA is None else EA, True, law=True)
        if only is not None:
            only = read.choice("kind of force for only=", only, ("tension", "compression"))
        weight = read.rigidity("mass", mass, varies=True)
        self._finish(read, Member("bar", *names, axial, mass=weight, section=section, only=only))

    def add_rigid(
        self,
        start: str,
        end: str,
        hinged: str | Collection[str] = (),
        name: str | None = None,
        *,
        mass: Value | None = None,
    ) -> None:
        """Add a straight member that does not strain.

        Parameters
        ----------
        start, end
            Its two nodes.
        hinged, name, mass
            As for `add_beam`.

        Raises
        ------
        ModelError
            If a node is unknown.

        Examples
        --------
        >>> import energymethods as em
        >>> s = em.Structure()
        >>> s.add_node("A", 0)
        >>> s.add_node("B", "L")
        >>> s.add_rigid("A", "B")
        """
        read, names = self._begin("rigid member", start, end, name)
        weight, pins = self._mass_and_hinges(read, names, mass, hinged)
        self._finish(read, Member("beam", *names, mass=weight, hinged=pins))

    def add_shaft(
        self,
        start: str,
        end: str,
        *,
        GJ: Value | None = None,
        section: Section | None = None,
        name: str | None = None,
    ) -> None:
        """Add a straight member that carries torsion.

        A structure of shafts along x has only `rx`, `T` and `Mx`. Beside other members, a shaft
        also has the other rigidities of its section, and is rigid where it has none.

        Parameters
        ----------
        start, end
            Its two nodes.
        GJ, section
            Its torsional rigidity, or a section with `G`.
        name
            By default `start + end`.

        Raises
        ------
        ModelError
            If it has no torsional rigidity.

        Examples
        --------
        >>> import energymethods as em
        >>> s = em.Structure()
        >>> s.add_node("A", 0)
        >>> s.add_node("B", "L")
        >>> s.add_shaft("A", "B", GJ="GJ")
        """
        read, names = self._begin("shaft", start, end, name)
        section = read.section(section)
        if GJ is None and (section is None or section.GJ is None):
            raise read.fault(
                "A shaft needs a torsional rigidity.",
                advice='Give it `GJ="GJ"`, or a section with G.',
            )
        EA, EIy, EIz = (
            read.rigidity(n, getattr(section, n, None), True) for n in ("EA", "EIy", "EIz")
        )
        twisting = read.rigidity("GJ", section.GJ if section and GJ is None else GJ, True)
        self._finish(read, Member("shaft", *names, EA, EIy, EIz, GJ=twisting, section=section))
        self.is_spatial = True

    def _begin(
        self, kind: str, start: str, end: str, name: str | None
    ) -> tuple[ArgumentReader, tuple[str, str, str]]:
        """Start to read a member.

        Return its reader, and its name with the names of its two nodes.
        """
        read = self._arguments(kind, f"{start}{end}" if name is None else name)
        read.coordinate = "x"
        start = read.known("node", start, self.nodes)
        end = read.known("node", end, self.nodes)
        first, last = self.nodes[start], self.nodes[end]
        # Equal values are mostly one object. An analysis finds the ends that coincide otherwise.
        if first.x is last.x and first.y is last.y and first.z is last.z and kind != "arc":
            raise read.fault(
                f"The member has zero length, because {start} and {end} coincide.",
                advice="Move one of the two nodes.",
            )
        return read, (self._new_name(read, start + end if name is None else name), start, end)

    def _stiffness(
        self, read: ArgumentReader, section: Section | None, EI: object, *others: object
    ) -> tuple[Rigidity, Rigidity, Rigidity, Rigidity, Rigidity]:
        """Read EIy, EIz, EA, GAs and GJ. Those that are not given come from the section."""
        EIy, EIz, EA, GAs, GJ = others
        if EI is not None and (EIy is not None or EIz is not None):
            raise read.fault(
                "EI is the rigidity about both axes, so it cannot go with EIy or EIz.",
                advice="Give either EI, or EIy and EIz.",
            )
        if section is not None:
            named = zip(("EIy", "EIz", "EA", "GAs", "GJ"), others, strict=True)
            EIy, EIz, EA, GAs, GJ = (getattr(section, n) if v is None else v for n, v in named)
        if EI is not None:
            about_y = about_z = read.rigidity("EI", EI, True, law=True)
        elif section is not None and section.shape == "thin_closed" and section.EA and EIz is None:
            raise read.fault(
                "y and z are not the principal axes of its section.",
                advice="Turn the points of the section onto its principal axes.",
            )
        elif EIy is None or EIz is None:
            raise read.fault(
                "The member needs a bending rigidity.",
                advice='Give it `EI="EI"`, or EIy and EIz, or a section. For a rigid member, use '
                "`add_rigid`.",
            )
        else:
            about_y = read.rigidity("EIy", EIy, True)
            about_z = read.rigidity("EIz", EIz, True)
        return (
            read.rigidity("EA", EA, True, law=True),
            about_y,
            about_z,
            None if GAs is None else read.rigidity("GAs", GAs, True),
            None if GJ is None else read.rigidity("GJ", GJ, True),
        )

    @staticmethod
    def _mass_and_hinges(
        read: ArgumentReader,
        names: tuple[str, str, str],
        mass: object,
        hinged: str | Collection[str],
    ) -> tuple[Rigidity, tuple[str, ...]]:
        """Read a member's mass, and the nodes at which it is hinged."""
        weight = None if mass is None else read.rigidity("mass", mass, varies=True)
        if type(hinged) is tuple and not hinged:
            return weight, ()
        nodes = hinged if is_sequence(hinged) or isinstance(hinged, set) else [hinged]
        ends = dict.fromkeys(names[1:])
        found = {read.known("end of this member named", node, ends) for node in nodes}
        return weight, tuple(n for n in ends if n in found)

    def _finish(self, read: ArgumentReader, member: Member) -> None:
        read.accept()
        self.members[member.name] = member
