"""Everything that a reader may choose about a page."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from typing import Any

from energymethods.errors import ModelError, excerpt, listing
from energymethods.keywords import methods_check_keywords

_CHOICES = {
    "deflection": ("up", "down"),
    "rotation": ("anticlockwise", "clockwise"),
    "energy": ("U", "U*"),
    "detail": ("full", "brief"),
}
_OTHER_SPELLINGS = {"upwards": "up", "downwards": "down", "counterclockwise": "anticlockwise"}
_MOST_DIGITS = 12
_NAME = re.compile(r"\\?[^\W\d][\w,'*{}\\^]{0,30}")


@methods_check_keywords
@dataclass(frozen=True, kw_only=True)
class Style:
    """The notation of a course. A style changes only the page, and never `.result`.

    Parameters
    ----------
    deflection
        "up" or "down": the positive direction of vertical displacements, and of the unit and
        dummy loads that find them.
    rotation
        "anticlockwise" or "clockwise": the same for rotations in the plane.
    names
        The symbol to show for a question, such as a reaction, a redundant or the result. The key
        "dummy" names the dummy load.
    origins
        For a member, the node from which its coordinate runs, as in {"BC": "C"}.
    energy
        "U" or "U*", for the energy written in forces. It is U by default where the two are equal.
    digits
        The significant figures of decimals.
    detail
        "full", or "brief" for results without the term-by-term lines.

    Raises
    ------
    ModelError
        If a choice is not one of those listed.

    Examples
    --------
    >>> import energymethods as em
    >>> beam = em.templates.cantilever("L", EI="EI")
    >>> beam.add_load("B", Fy="-P")
    >>> style = em.Style(deflection="down", names={"uy(B)": "w"})
    >>> str(em.derive(beam, "uy(B)", style=style)).splitlines()[-1].strip()
    'Answer: w = P*L^3/(3*EI) downwards'
    """

    deflection: str = "up"
    rotation: str = "anticlockwise"
    names: Mapping[str, str] = field(default_factory=dict, hash=False)
    origins: Mapping[str, str] = field(default_factory=dict, hash=False)
    energy: str | None = None
    digits: int = 4
    detail: str = "full"

    def __post_init__(self) -> None:
        for key in _CHOICES:
            if key != "energy" or self.energy is not None:
                object.__setattr__(self, key, _choice(key, getattr(self, key)))
        if type(self.digits) is not int or not 1 <= self.digits <= _MOST_DIGITS:
            raise ModelError(
                f"style: digits is {excerpt(repr(self.digits))}, but must be a whole number from "
                f"1 to {_MOST_DIGITS}.",
                advice="Write, for example, `digits=3`.",
            )
        names = _texts("names", self.names, '{"Fy(B)": "V_B"}')
        _check_names(names)
        object.__setattr__(self, "names", names)
        object.__setattr__(self, "origins", _texts("origins", self.origins, '{"BC": "C"}'))


def _choice(key: str, given: object) -> str:
    text = str(given).strip().lower()
    for choice in _CHOICES[key]:
        if choice.lower() == _OTHER_SPELLINGS.get(text, text):
            return choice
    first, second = _CHOICES[key]
    raise ModelError(
        f"style: {key} cannot be {excerpt(repr(given))}.",
        advice=f'Write `{key}="{first}"` or `{key}="{second}"`.',
    )


def _texts(key: str, given: object, example: str) -> dict[str, str]:
    if not isinstance(given, Mapping):
        raise ModelError(
            f"style: {key} must be a dictionary.", advice=f"Write it as in `{key}={example}`."
        )
    return {str(name).strip(): str(value).strip() for name, value in given.items()}


def _check_names(names: dict[str, str]) -> None:
    for question, name in names.items():
        if not _NAME.fullmatch(name):
            raise ModelError(
                f"style: {excerpt(name)!r} cannot be the symbol for {excerpt(question)}.",
                advice='Give a letter, with any subscript after an underscore, such as "V_B".',
            )
        if len(sharing := [key for key, other in names.items() if other == name]) > 1:
            raise ModelError(
                f"style: {listing(sharing)} would share the symbol {name}.",
                advice="Give each its own symbol.",
            )


def checked_style(given: object) -> Style:
    """Return the style that a call was given. None stands for the default style."""
    if given is None:
        return Style()
    if not isinstance(given, Style):
        raise ModelError(
            f"style is {excerpt(repr(given))}, but must be a Style.",
            advice='Write, for example, `style=em.Style(deflection="down")`.',
        )
    return given


def choices_made(style: Style) -> dict[str, Any]:
    """Return the arguments of a style that differ from the defaults."""
    default = Style()
    given = ((each.name, getattr(style, each.name)) for each in fields(style))
    return {key: value for key, value in given if value != getattr(default, key)}
