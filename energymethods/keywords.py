"""Makes a public call refuse a wrong keyword with a clear message, which names the keyword that was
probably meant.
"""

import inspect
from collections.abc import Callable, Mapping, Sequence
from functools import wraps
from typing import Any, TypeVar, cast, get_args

from energymethods.errors import ArgumentError, listing, suggestion

_Callable = TypeVar("_Callable", bound=Callable[..., Any])
_Class = TypeVar("_Class", bound=type)


def checks_keywords(function: _Callable) -> _Callable:
    """Turn Python's `TypeError` for a call that does not fit into an `ArgumentError`."""
    takes_any_keyword = bool(function.__code__.co_flags & inspect.CO_VARKEYWORDS)

    @wraps(function)
    def checked(*arguments: object, **named: object) -> object:
        if takes_any_keyword:
            _refuse_misfit(function, arguments, named)
        try:
            return function(*arguments, **named)
        except TypeError as error:
            # Checking first would slow every call, and a large model makes many thousands.
            if not isinstance(error, ArgumentError):
                _refuse_misfit(function, arguments, named)
            raise

    return cast(_Callable, checked)


def methods_check_keywords(cls: _Class) -> _Class:
    """Apply `checks_keywords` to the constructor and the public methods that a class defines."""
    for name, method in list(vars(cls).items()):
        if inspect.isfunction(method) and (name == "__init__" or not name.startswith("_")):
            setattr(cls, name, checks_keywords(method))
    return cls


def _refuse_misfit(
    function: Callable[..., object], arguments: Sequence[object], named: Mapping[str, object]
) -> None:
    signature = inspect.signature(function)
    call = function.__qualname__.removesuffix(".__init__").rpartition(".")[2]
    keywords = _keywords(signature)
    for name in named:
        if name not in keywords:
            hint = suggestion(name, keywords) if keywords else "It takes none."
            raise ArgumentError(f"{call} has no keyword {name!r}.", advice=hint) from None
    try:
        signature.bind(*arguments, **named)
    except TypeError as error:
        parameters = [each for each in signature.parameters.values() if each.name != "self"]
        by_place = [each.name for each in parameters if each.kind is each.POSITIONAL_OR_KEYWORD]
        advice = f"It takes {listing(by_place) or 'no arguments'}"
        if by_name := [name for name in keywords if name not in by_place]:
            advice += f"; and by keyword only, {listing(by_name, 20)}"
        raise ArgumentError(f"{call}: {error}.", advice=f"{advice}.") from None


def _keywords(signature: inspect.Signature) -> list[str]:
    """Return the keywords of a call. Those behind ** are the keys of its `Unpack` annotation."""
    found = []
    for parameter in signature.parameters.values():
        if parameter.kind is parameter.VAR_KEYWORD:
            found += get_args(parameter.annotation)[0].__annotations__
        elif parameter.kind is not parameter.VAR_POSITIONAL and parameter.name != "self":
            found.append(parameter.name)
    return found
