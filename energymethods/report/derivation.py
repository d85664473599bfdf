"""A result together with the steps that reach it."""

import os
from collections.abc import Callable
from dataclasses import replace
from typing import Self

from energymethods.errors import excerpt
from energymethods.keywords import methods_check_keywords
from energymethods.report.content import pickling
from energymethods.report.content.document import Document
from energymethods.report.content.verification import verify
from energymethods.report.notation.lettering import for_console
from energymethods.report.writers import latex
from energymethods.report.writers.text import text


@methods_check_keywords
class Derivation(Document):
    """A worked solution that can be read, verified and printed. `em.derive` makes one.

    Parameters
    ----------
    title, aim, assumptions
        What the page opens with.
    steps
        Each has a title, its reasoning and its lines.
    result
        The answer. The last line of the last step states it.

    Raises
    ------
    VerificationError
        From `verify`, if a line does not hold.

    Examples
    --------
    >>> import energymethods as em
    >>> beam = em.templates.cantilever("L", EI="EI")
    >>> beam.add_load("B", Mz="C")
    >>> em.derive(beam, "rz(B)").result
    C*L/EI
    """

    def verify(self) -> bool:
        """Test every equality by numbers alone; return True, or raise `VerificationError`.

        Integrals are taken by quadrature, derivatives by differences, and solutions are put back
        into their equations.
        """
        verify(self)
        return True

    def latex(self, standalone: bool = False) -> str:
        """Return LaTeX: a whole document, or a fragment whose first line names its packages."""
        return latex.document([self]) if standalone else latex.fragment(self)

    def html(self) -> str:
        """Return a whole HTML file that needs no network."""
        from energymethods.report.writers.html import html  # the writers load on first use

        return html([self])

    def markdown(self) -> str:
        """Return Markdown, with the mathematics between dollar signs and the figures within."""
        from energymethods.report.writers.markdown import markdown

        return markdown(self)

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write a .tex, .pdf, .html, .md or .txt file. It is replaced whole or not at all."""
        from energymethods.report.writers.saving import save

        save([self], path)

    def __copy__(self) -> Self:
        return replace(self)

    def __deepcopy__(self, _: object) -> Self:
        return replace(self)  # its parts are immutable

    def __reduce__(self) -> tuple[Callable[..., Self], tuple[type[Self], bytes]]:
        return pickling.unpacked, (type(self), pickling.packed(self))

    def __str__(self) -> str:
        return for_console(text(self))

    def __repr__(self) -> str:
        result = excerpt(self.result, 2000)
        return f"<Derivation of {result} in {len(self.steps)} steps; print() shows them>"

    def _repr_markdown_(self) -> str:
        return self.markdown()
