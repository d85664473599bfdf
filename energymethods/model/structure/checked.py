"""The type of a structure that has passed validation. The mechanics accepts no other type.

`checked_copy`, in model/validation/whole_model.py, makes a `CheckedStructure` from the user's
structure. An analysis often needs a variant of it, such as the same structure with no loads. To
make a variant, change a `copy()`, and pass the changed copy to `variant_of`.
"""

from collections.abc import Callable
from types import MappingProxyType
from typing import NoReturn, TypeVar, cast

from energymethods.model.structure.structure import Structure

AnyStructure = TypeVar("AnyStructure", bound=Structure)
"""For a function that returns a checked structure whenever it is given a checked structure."""


class CheckedStructure(Structure):
    """A frozen structure that has passed validation, with its compound loads expanded.

    Its lists are tuples and its dictionaries are read-only, so that one analysis cannot change the
    structure under another. Users never hold this type: results give them a `copy()`.
    """

    def __setattr__(self, name: str, value: object) -> NoReturn:
        raise AttributeError(f"a checked structure is frozen. Set {name} on a copy() of it.")

    def copy(self) -> Structure:
        """Return an ordinary structure, which may be changed."""
        twin = Structure.__new__(Structure)
        for name, held in vars(self).items():
            if isinstance(held, tuple):
                held = list(held)
            elif hasattr(held, "copy"):
                held = held.copy()
            setattr(twin, name, held)
        return twin

    def __reduce__(self) -> tuple[Callable[..., "CheckedStructure"], tuple[Structure]]:
        return frozen, (self.copy(),)


def frozen(structure: Structure) -> CheckedStructure:
    """Freeze a structure that has just passed validation. The structure must not be used again."""
    checked = CheckedStructure.__new__(CheckedStructure)
    for name, held in vars(structure).items():
        if isinstance(held, list):
            held = tuple(held)
        elif isinstance(held, dict):
            held = MappingProxyType(held)
        vars(checked)[name] = held
    return checked


def variant_of(original: AnyStructure, changed_copy: Structure) -> AnyStructure:
    """Return a changed copy of a structure, frozen again if the original was a checked one."""
    is_checked = isinstance(original, CheckedStructure)
    return cast(AnyStructure, frozen(changed_copy) if is_checked else changed_copy)


def require_checked(structure: CheckedStructure) -> None:
    """Guard an entrance to the mechanics at run time too, where no type checker looks."""
    if not isinstance(structure, CheckedStructure):
        raise TypeError("the mechanics takes only a structure that checked_copy has returned.")
