"""Gives a style to the pages that are not written by `em.derive`.

These pages take only the digits and the detail of a style. Their signs are those of the axes.
"""

from collections.abc import Callable
from functools import wraps
from typing import Protocol, TypeVar

from energymethods.errors import listing, warn
from energymethods.model.structure.structure import Structure
from energymethods.pages.shared.styling import styled
from energymethods.report.derivation import Derivation
from energymethods.report.style import Style, checked_style, choices_made


class _HasPage(Protocol):
    _page_style: object


_Result = TypeVar("_Result", bound=_HasPage)


def digits_and_detail(style: Style | None, subject: object = None) -> Style:
    """Return those two choices of a style, or else of the model file that `subject` came from."""
    chosen = checked_style(
        subject.style if style is None and isinstance(subject, Structure) else style
    )
    unused = [key for key in choices_made(chosen) if key not in ("digits", "detail")]
    if unused and style is not None:
        warn(
            "This page takes only the digits and the detail of a style, so it ignores "
            f"{listing(unused)}.",
            advice="Only `em.derive` uses the other choices.",
        )
    return Style(digits=chosen.digits, detail=chosen.detail)


def in_style(result: _Result, style: Style | None, subject: object = None) -> _Result:
    """Remember the style for the derivation of a result that has just been made."""
    result._page_style = digits_and_detail(style, subject)
    return result


def styled_page(write: Callable[[_Result], Derivation]) -> Callable[[_Result], Derivation]:
    """Apply a result's style to the derivation that one of its methods writes."""

    @wraps(write)
    def in_its_style(result: _Result) -> Derivation:
        return styled(write(result), checked_style(result._page_style))

    return in_its_style
