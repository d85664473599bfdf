"""Words the advice of an error for the command line."""

import shlex
from collections.abc import Callable

from energymethods.errors import EnergyMethodsError, ModelWarning
from energymethods.model.io.advice import Options, in_file_terms


def _option(flag: str) -> Callable[[object], str]:
    def written(value: object) -> str:
        if value is None or value is True:
            return f"`{flag}`"
        listed = value if isinstance(value, list) else [value]
        return "`" + " ".join(f"{flag} {shlex.quote(str(each))}" for each in listed) + "`"

    return written


def _pairs(value: dict[str, object] | None) -> list[str] | None:
    return None if value is None else [f"{name}={size}" for name, size in value.items()]


def _combination(value: dict[str, object] | None) -> str:
    return _option("--combination")(",".join(_pairs(value) or ()) or None)


_OPTIONS: Options = {
    "values": lambda value: _option("--set")(_pairs(value)),
    "combination": _combination,
    "combinations": lambda value: _combination(value and value[0]),
    "method": _option("--method"),
    "pattern": _option("--pattern"),
    "redundants": _option("--redundant"),
    "second_order": _option("--second-order"),
    "show": _option("--show"),
    "unit": _option("--unit"),
    "em.set_size_limit": _option("--size-limit"),
}


def for_command_line(message: EnergyMethodsError | ModelWarning) -> str:
    return in_file_terms(message, _OPTIONS)
