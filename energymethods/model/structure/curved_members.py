"""The calls that add arcs and parabolas."""

from collections.abc import Collection, Sequence

from energymethods.algebra.parsing.values import Value
from energymethods.keywords import methods_check_keywords
from energymethods.model.parts.laws import Law
from energymethods.model.parts.records import Member
from energymethods.model.parts.symbol_register import GEOMETRY
from energymethods.model.structure.framework import Framework
from energymethods.model.structure.thick_arcs import thick_arc, warn_if_thick
from energymethods.sections import Section


@methods_check_keywords
class CurvedMembers(Framework):
    def add_arc(
        self,
        start: str,
        end: str,
        *,
        center: Sequence[Value],
        clockwise: bool = False,
        normal: Sequence[Value] | None = None,
        EI: Value | Law | None = None,
        EA: Value | Law | None = None,
        GAs: Value | None = None,
        GJ: Value | None = None,
        EIy: Value | None = None,
        EIz: Value | None = None,
        section: Section | None = None,
        mass: Value | None = None,
        hinged: str | Collection[str] = (),
        name: str | None = None,
        thick: bool = False,
    ) -> None:
        """Add a circular member. Its coordinate is `theta`.

        Parameters
        ----------
        start, end
            Its two nodes. A full ring has one for both.
        center
            The centre of its circle.
        clockwise, normal
            In space, `clockwise` is as seen from the tip of `normal`, which is local z. By default
            that points to +z, or else to +y, or else to +x.
        EI, EA, GAs, GJ, EIy, EIz, section, mass, hinged, name
            As for `add_beam`.
        thick
            Use Winkler's curved bar, which needs a `section`.

        Raises
        ------
        ModelError
            If `theta` is already a symbol of the model.

        Examples
        --------
        >>> import energymethods as em
        >>> s = em.Structure()
        >>> s.add_node("A", 0)
        >>> s.add_node("B", "L")
        >>> s.add_arc("A", "B", center=("L/2", 0), EI="EI")
        """
        read, names = self._begin("arc", start, end, name)
        if "theta" in self._register.roles:
            raise read.fault(
                "theta is the coordinate along an arc, but this model already uses it as "
                "an ordinary symbol.",
                advice="Give that symbol another name.",
            )
        read.coordinate = "theta"
        read.has_arcs = True
        section = read.section(section)
        stiffness = self._stiffness(read, section, EI, EIy, EIz, EA, GAs, GJ)
        arc = Member(
            "arc",
            *names,
            *stiffness,
            *self._mass_and_hinges(read, names, mass, hinged),
            section=section,
            center=read.point("center", center),
            clockwise=read.flag("clockwise", clockwise),
            normal=read.direction("normal", normal),
        )
        if read.flag("thick", thick):
            if section is None or not all(each is None for each in (EI, EIz, EA)):
                raise read.fault(
                    "A thick arc takes EA and EI from the shape of its section.",
                    advice="Give it only `section=`.",
                )
            arc = thick_arc(read, self.nodes, arc)
        else:
            warn_if_thick(self.nodes, arc)
        self._finish(read, arc)
        self._register.has_arcs = True

    def add_parabola(
        self,
        start: str,
        end: str,
        *,
        rise: Value,
        secant: bool = False,
        EI: Value | Law | None = None,
        EA: Value | Law | None = None,
        GAs: Value | None = None,
        GJ: Value | None = None,
        EIy: Value | None = None,
        EIz: Value | None = None,
        section: Section | None = None,
        mass: Value | None = None,
        hinged: str | Collection[str] = (),
        name: str | None = None,
    ) -> None:
        """Add a parabolic arch. Its coordinate `x` is the horizontal distance from its start.

        Parameters
        ----------
        start, end
            Its two nodes.
        rise
            How far its middle stands above its chord.
        secant
            Make its bending rigidity EI sec(slope), as in the classical theory, so that the answers
            are rational.
        EI, EA, GAs, GJ, EIy, EIz, section, mass, hinged, name
            As for `add_beam`.

        Raises
        ------
        ModelError
            If the rise is zero.

        Examples
        --------
        >>> import energymethods as em
        >>> s = em.Structure()
        >>> s.add_node("A", 0)
        >>> s.add_node("B", "L")
        >>> s.add_parabola("A", "B", rise="f", EI="EI", secant=True)
        """
        read, names = self._begin("parabola", start, end, name)
        section = read.section(section)
        stiffness = self._stiffness(read, section, EI, EIy, EIz, EA, GAs, GJ)
        parabola = Member(
            "parabola",
            *names,
            *stiffness,
            *self._mass_and_hinges(read, names, mass, hinged),
            section=section,
            rise=read.value("rise", rise, GEOMETRY),
            secant=read.flag("secant", secant),
        )
        advice = "For a straight member, use `add_beam`."
        read.require("Its rise", rise, parabola.rise, (-1, 1), "is zero.", advice)
        self._finish(read, parabola)
