"""The error family. Each message names what is at fault and the way out."""

from collections.abc import Iterable
from difflib import get_close_matches
from typing import Any


class EnergyMethodsError(Exception):
    """The base of every refusal."""


class ModelError(EnergyMethodsError):
    """A model, a question or a file is malformed, or a method does not apply to it."""


class MechanismError(EnergyMethodsError):
    """The structure can move without straining."""


class AssumptionError(EnergyMethodsError):
    """The answer depends on an order or a sign that the assumptions leave open."""


class NoClosedFormError(EnergyMethodsError):
    """An integral or an equation has no closed form that the library can find."""


class TooLargeError(EnergyMethodsError):
    """The closed form outgrows the size limit. See `set_size_limit`."""


class ConvergenceError(EnergyMethodsError):
    """A numeric solution did not converge. `last_state` is the last one that did, if any."""

    def __init__(self, message: str, last_state: Any = None) -> None:
        super().__init__(message)
        self.last_state = last_state


class VerificationError(EnergyMethodsError):
    """An equality in a derivation does not hold."""


class ModelWarning(UserWarning):
    """A model is valid, but may not say what was meant."""


def suggestion(word: object, choices: Iterable[str]) -> str:
    """Return a sentence that offers the nearest of `choices`, or lists them."""
    known, text = list(choices), str(word)
    folded = {choice.lower(): choice for choice in known}
    near = [choice for choice in known if choice.lower() in (text.lower(), text[::-1].lower())]
    near = near or [folded[c] for c in get_close_matches(text.lower()[:80], folded, 1, 0.5)]
    if near:
        return f"Did you mean {near[0]!r}?"
    if not known:
        return "There is none yet: add it first."
    return f"Choose from {', '.join(known[:12])}{', ...' if len(known) > 12 else ''}."


def listing(words: Iterable[object], most: int = 8) -> str:
    """Join words as prose does: "A, B and C"."""
    texts = [str(word) for word in words]
    if len(texts) > most:
        texts = [*texts[:most], f"{len(texts) - most} more"]
    return " and ".join(filter(None, [", ".join(texts[:-1]), *texts[-1:]]))


def excerpt(value: object, most: int = 80) -> str:
    """Return the text of a value, cut short enough to quote."""
    text = str(value)
    return text if len(text) <= most else text[: most - 3] + "..."
