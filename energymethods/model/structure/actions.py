"""The calls that load a structure."""

import re
from collections.abc import Mapping, Sequence

import sympy

from energymethods.algebra.parsing.values import Value, is_sequence
from energymethods.algebra.units.quantities import holds_unit
from energymethods.errors import excerpt, warn
from energymethods.keywords import methods_check_keywords
from energymethods.model.parts import records
from energymethods.model.parts.extents import along
from energymethods.model.parts.symbol_register import LOAD, POSITION
from energymethods.model.structure.arguments import ArgumentReader
from energymethods.model.structure.description import Description, end_named
from energymethods.model.structure.gravity import Gravity


@methods_check_keywords
class Actions(Description):
    def add_load(
        self,
        on: str,
        *,
        Fx: Value = 0,
        Fy: Value = 0,
        Fz: Value = 0,
        Mx: Value = 0,
        My: Value = 0,
        Mz: Value = 0,
        at: Value | None = None,
        case: str | None = None,
    ) -> None:
        """Add a force and a couple.

        Parameters
        ----------
        on, at
            A node; or a member, and a position on it.
        Fx, Fy, Fz, Mx, My, Mz
            The force and the couple, in the global axes.
        case
            Its load case. Without one, it counts once in every combination.

        Raises
        ------
        ModelError
            If a position is missing, or a couple is put on a bar.

        Examples
        --------
        >>> import energymethods as em
        >>> s = em.templates.cantilever("L", EI="EI")
        >>> s.add_load("AB", Fy="-P", at="L/2")
        """
        read = self._arguments("load on", on)
        on = read.known("node or member", on, self.nodes, self.members)
        if on in self.nodes and at is not None:
            raise read.fault(
                f"{on} is a node, so a position has no meaning.", advice="Leave `at=` out."
            )
        if on in self.members and at is None:
            raise read.fault(
                "A load on a member needs its position.",
                advice=f"Give the distance from the start of {on} with `at=`. For a distributed "
                f'load, use `add_line_load("{on}", qy="-q")`.',
            )
        given = zip(records.REACTIONS, (Fx, Fy, Fz, Mx, My, Mz), strict=True)
        sizes = [read.value(name, value, LOAD) for name, value in given]
        if on in self.members and self.members[on].kind == "bar" and any(c != 0 for c in sizes[3:]):
            raise read.fault(
                "A bar cannot carry a couple.", advice=f"Make {on} a beam with hinged ends."
            )
        place = None if at is None else self._position(read, "at", on, at)
        read.keep(self.loads, records.Load(on, place, *sizes)._replace(case=read.case(case)))

    def add_line_load(
        self,
        on: str,
        *,
        qx: Value | Sequence[Value] = 0,
        qy: Value | Sequence[Value] = 0,
        qz: Value | Sequence[Value] = 0,
        over: Sequence[Value] | None = None,
        axes: str = "global",
        mx: Value | Sequence[Value] = 0,
        my: Value | Sequence[Value] = 0,
        mz: Value | Sequence[Value] = 0,
        case: str | None = None,
    ) -> None:
        """Spread a load along a member.

        Parameters
        ----------
        on, over
            A member, and the two ends of the part that is loaded.
        qx, qy, qz, mx, my, mz
            Forces and couples per unit length. Each is an expression in the member's coordinate, or
            a pair: its values at the two ends of `over`.
        axes
            "global" or "local", per unit length of member; or "projected", per unit of the member's
            projection across the load, as snow is.
        case
            Its load case. Without one, it counts once in every combination.

        Raises
        ------
        ModelError
            If a couple is projected, or is put on a bar.

        Examples
        --------
        >>> import energymethods as em
        >>> s = em.templates.cantilever("L", EI="EI")
        >>> s.add_line_load("AB", qy=(0, "-q"))
        """
        read = self._arguments("line load on", on)
        member = self.members[read.known("member", on, self.members)]
        read.coordinate = member.coordinate

        def intensity(name: str, given: Value | Sequence[Value]) -> records.Intensity:
            if not is_sequence(given):
                return read.value(name, given, LOAD, varies=True)
            return tuple(
                read.value(name, q, LOAD) for q in read.sequence(name, given, (2,), "(0, -q)")
            )

        if over is not None:
            ends = read.sequence("over", over, (2,), "(0, a)")
            over = tuple(self._position(read, "over", member.name, end) for end in ends)
        sizes = intensity("qx", qx), intensity("qy", qy), intensity("qz", qz)
        axes = read.choice("kind of axes", axes, ("global", "local", "projected"))
        couples = intensity("mx", mx), intensity("my", my), intensity("mz", mz)
        if couples != (0, 0, 0) and member.kind == "bar":
            raise read.fault(
                "A bar cannot carry a couple.",
                advice=f"Make {member.name} a beam with hinged ends.",
            )
        if couples != (0, 0, 0) and axes == "projected":
            raise read.fault(
                "A couple has no projection.", advice="Give the couple in a line load of its own."
            )
        read.keep(
            self.line_loads,
            records.LineLoad(member.name, *sizes, over, axes, *couples, read.case(case)),
        )

    def add_gravity(self, g: Value, *, case: str | None = None) -> None:
        """Add the weight of every mass, of members and of nodes, along -y.

        Parameters
        ----------
        g
            The acceleration of gravity.
        case
            Its load case. Without one, it counts once in every combination.

        Raises
        ------
        ModelError
            If it was added before; and in an analysis, if nothing has mass.

        Examples
        --------
        >>> import energymethods as em
        >>> s = em.templates.cantilever("L", EI="EI", mass="m")
        >>> s.add_gravity("g")
        >>> em.solve(s)["Fy(A)"]
        L*g*m
        """
        read = self._arguments("gravity")
        gravity = Gravity(read.value("g", g, LOAD), read.case(case))
        if gravity.g.could_extract_minus_sign():
            raise read.fault(
                f"g = {excerpt(gravity.g)} would act upwards.", advice="Leave the minus sign out."
            )
        read.require("g", g, gravity.g, (0, 1), "would act upwards.", "Give a positive value.")
        if any(isinstance(each, Gravity) for each in self.compound_loads):
            raise read.fault("The structure has gravity already.", advice="Add gravity only once.")
        read.keep(self.compound_loads, gravity)

    def add_temperature(
        self,
        on: str,
        *,
        alpha: Value,
        change: Value = 0,
        gradient: Value = 0,
        case: str | None = None,
    ) -> None:
        """Warm a member.

        Parameters
        ----------
        on, alpha
            The member, and its coefficient of expansion.
        change, gradient
            The rise in temperature, and dT/dy along local y. Each may vary with the coordinate.
        case
            Its load case. Without one, it counts once in every combination.

        Raises
        ------
        ModelError
            If a gradient is put on a bar.

        Examples
        --------
        >>> import energymethods as em
        >>> s = em.templates.cantilever("L", EI="EI")
        >>> s.add_temperature("AB", alpha="alpha", change="T*x/L")
        """
        read = self._arguments("temperature of", on)
        member = self.members[read.known("member", on, self.members)]
        read.coordinate = member.coordinate
        heat = records.Temperature(
            member.name,
            read.value("alpha", alpha, LOAD),
            read.value("change", change, LOAD, varies=True),
            read.value("gradient", gradient, LOAD, varies=True),
            read.case(case),
        )
        given = [each for each in (alpha, change, gradient) if not isinstance(each, int) or each]
        is_fahrenheit = any(re.search("°F|degF|Fahrenheit", str(each)) for each in given)
        if self.units and is_fahrenheit and not all(map(holds_unit, given)):
            warn(
                f"On {on}, a temperature or an alpha with no unit is in K, not in °F.",
                advice="Give each of them its unit.",
            )
        if member.kind == "bar" and heat.gradient != 0:
            raise read.fault(
                "A bar does not bend under a temperature gradient.",
                advice=f"Make {member.name} a beam.",
            )
        read.keep(self.temperatures, heat)

    def add_misfit(self, on: str, elongation: Value, *, case: str | None = None) -> None:
        """Make a member too long, evenly along it.

        Parameters
        ----------
        on, elongation
            The member, and how much too long it is.
        case
            Its load case. Without one, it counts once in every combination.

        Raises
        ------
        ModelError
            If the member is unknown.

        Examples
        --------
        >>> import energymethods as em
        >>> s = em.templates.cantilever("L", EI="EI")
        >>> s.add_misfit("AB", "d")
        """
        read = self._arguments("misfit of", on)
        on = read.known("member", on, self.members)
        read.keep(
            self.misfits,
            records.Misfit(on, read.value("elongation", elongation, LOAD), read.case(case)),
        )

    def add_combination(self, name: str, factors: Mapping[str, Value]) -> None:
        """Name a combination of load cases, for `combination=` and for envelopes.

        Parameters
        ----------
        name, factors
            Its name, and the factor on each case that it holds.

        Raises
        ------
        ModelError
            If the name is taken; and in an analysis, if a case is unknown.

        Examples
        --------
        >>> import energymethods as em
        >>> s = em.templates.cantilever("L", EI="EI")
        >>> s.add_load("B", Fy="-P", case="live")
        >>> s.add_combination("ULS", {"live": 1.5})
        >>> em.solve(s, combination="ULS")["Fy(A)"]
        3*P/2
        """
        read = self._arguments("combination", name)
        if any(each.name == read.name(name) for each in self.combinations):
            raise read.fault(
                "The structure has a combination of that name already.", advice="Give another name."
            )
        # Its symbols join the model only when it is applied, so that nothing else needs values.
        self.combinations.append(
            records.Combination(read.name(name), tuple(read.factors(factors).items()))
        )

    def _position(self, read: ArgumentReader, label: str, member: str, given: Value) -> sympy.Expr:
        at_node = end_named(self, member, given)
        if at_node is not None:
            return at_node
        return read.value(label, given, POSITION, dimension=along(self.members[member]))
