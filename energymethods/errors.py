"""The errors and warnings of the package, and a few helpers for their wording.

A message has two parts. The `cause` says what is wrong, in the user's own names. The `advice` says
what to do, and holds what to type between backticks, as Python: `add_load("B", Fx="-P")`. The
command line and the playground have no Python, so model/io/advice.py rewrites those examples as
options and as entries of a model file.
"""

import sys
import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from difflib import get_close_matches
from typing import TypeVar


class _Message(Exception):
    """A cause, with the advice that goes with it. The text of the whole is the two together."""

    def __init__(self, *cause: object, advice: str = "") -> None:
        super().__init__(*cause)
        self.cause = Exception.__str__(self)
        self.advice = advice
        if advice:
            self.args = (f"{self.cause} {advice}",)

    def __str__(self) -> str:
        return Exception.__str__(self)  # ImportError's own would leave out the advice


class EnergyMethodsError(_Message):
    """The base of every refusal. `cause` says what is wrong, and `advice` says what to do."""

    # In a model file: the key at fault, with the number of its entry or 0; or else the line.
    entry: tuple[str, int] | int | None = None


class ModelError(EnergyMethodsError):
    """A model, a question or a file is malformed, or a method does not apply to it."""


class ArgumentError(ModelError, TypeError):
    """A call was given a keyword that it does not take, or lacks an argument that it needs."""


class MechanismError(EnergyMethodsError):
    """The structure can move without straining. `motion` says what moves, if that is known."""

    def __init__(self, message: str, motion: str = "", *, advice: str = "") -> None:
        super().__init__(message, advice=advice)
        self.motion = motion


class AssumptionError(EnergyMethodsError):
    """The answer depends on an order or a sign that the assumptions leave open."""


class NoClosedFormError(EnergyMethodsError):
    """An integral or an equation has no closed form that the library can find.

    `member` is the one at fault, if that is known.
    """

    def __init__(self, message: str, member: str = "", *, advice: str = "") -> None:
        super().__init__(message, advice=advice)
        self.member = member


class TooLargeError(EnergyMethodsError):
    """The closed form outgrows the size limit. See `set_size_limit`."""


class ConvergenceError(EnergyMethodsError):
    """A numeric solution did not converge. `last_state` is the last one that did, if any."""

    def __init__(self, message: str, last_state: object = None, *, advice: str = "") -> None:
        super().__init__(message, advice=advice)
        self.last_state = last_state


class VerificationError(EnergyMethodsError):
    """An equality in a derivation does not hold."""


class ModelWarning(_Message, UserWarning):
    """A model is valid, but may not say what was meant. It has a `cause` and `advice` too."""


class InfiniteAnswer(ModelError):
    """The quantity asked for has no finite value."""


class NotDetermined(ModelError):
    """The structure leaves the quantity asked for open."""


class NoRotation(NotDetermined):
    """A rotation was asked of a joint at which every member end turns freely."""


class ConflictingConstraints(ModelError):
    """Supports or rigid members leave no room for a displacement that is prescribed."""


class ZeroLength(ModelError):
    """The two ends of a member coincide."""


class TooFewFunctions(ModelError):
    """The essential conditions leave nothing of a basis."""


class MissingLibrary(EnergyMethodsError, ImportError):
    """NumPy, SciPy or Matplotlib is needed, and not installed."""


_Error = TypeVar("_Error", bound=EnergyMethodsError)


def reworded(error: _Error, cause: str, advice: str | None = None) -> _Error:
    """Give an error another cause, and perhaps other advice, and return the error."""
    error.cause = cause
    error.advice = error.advice if advice is None else advice
    error.args = (f"{error.cause} {error.advice}".rstrip(),)
    return error


def located(error: _Error, place: str) -> _Error:
    """Put the place at fault, such as a file or a member, before the cause of an error."""
    return reworded(error, f"{place}: {error.cause}")


@contextmanager
def needing(work: str, *libraries: str) -> Iterator[None]:
    """Say what to install if an import fails. The exact side runs without these libraries."""
    try:
        yield
    except ModuleNotFoundError as error:
        if (error.name or "").partition(".")[0] not in ("numpy", "scipy", "matplotlib"):
            raise
        names = " ".join(libraries).lower()
        raise MissingLibrary(
            f"{sentence(work)} needs {listing(libraries)}.", advice=f"Run: pip install {names}"
        ) from None


def warn(cause: str, advice: str = "") -> None:
    """Give a `ModelWarning` at the line of the user's program that led to it."""
    frame = sys._getframe()
    level = 1
    while frame.f_back and frame.f_globals.get("__name__", "").startswith("energymethods."):
        frame = frame.f_back
        level = level + 1
    warnings.warn(ModelWarning(cause, advice=advice), stacklevel=level)


def suggestion(word: object, choices: Iterable[str]) -> str:
    """Return a sentence that offers the nearest of `choices`, or lists them."""
    known = list(choices)
    text = str(word)
    folded = {choice.lower(): choice for choice in known}
    near = [choice for choice in known if choice.lower() in (text.lower(), text[::-1].lower())]
    near = near or [folded[c] for c in get_close_matches(text.lower()[:80], folded, 1, 0.5)]
    if near:
        return f"Did you mean {near[0]!r}?"
    if not known:
        return "There is none yet, so add it first."
    return f"Choose from {', '.join(known[:12])}{', ...' if len(known) > 12 else ''}."


def listing(words: Iterable[object], most: int = 8) -> str:
    """Join words as prose does: "A, B and C"."""
    texts = [str(word) for word in words]
    if len(texts) > most:
        texts = [*texts[:most], f"{len(texts) - most} more"]
    return " and ".join(filter(None, [", ".join(texts[:-1]), *texts[-1:]]))


def excerpt(value: object, most: int = 80) -> str:
    """Return the text of a value, cut short enough to quote."""
    try:
        text = str(value)
    except ValueError:  # Python limits the digits of an integer that it writes
        return "a value with thousands of digits"
    return text if len(text) <= most else text[: most - 3] + "..."


def sentence(words: str) -> str:
    """Start some words with a capital letter, and leave the rest as it is."""
    return words[:1].upper() + words[1:]


def counted(count: int, noun: str) -> str:
    return f"{count} {noun}" if count == 1 else f"{count} {noun}s"
