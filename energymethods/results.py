"""What all results have in common: they can be pickled, shown in a notebook, and used from several
threads.
"""

import warnings
from collections.abc import Callable
from contextlib import AbstractContextManager
from functools import partial, wraps
from typing import ClassVar, Concatenate, ParamSpec, Self, TypeVar

from energymethods.errors import ModelWarning

_Arguments = ParamSpec("_Arguments")
_Found = TypeVar("_Found")
_Result = TypeVar("_Result", bound="Result")


class Shown:
    """An object that shows itself in a notebook.

    The drawing code is in a higher layer than most results, so it cannot be imported here. The
    package passes it in at start-up, through `show_with`.
    """

    __slots__ = ()
    _in_markdown: ClassVar[Callable[[object], str | None]]

    def _repr_markdown_(self) -> str | None:
        return Shown._in_markdown(self)


def show_with(in_markdown: Callable[[object], str | None]) -> None:
    Shown._in_markdown = in_markdown


class Result(Shown):
    """A result that is pickled as the arguments that made it, because FLINT's numbers cannot leave
    their process.
    """

    _recipe: partial[Self]
    _lock: AbstractContextManager[object]
    _was_interrupted = False
    _page_style: object = None  # an em.Style, which belongs to a higher layer

    def __new__(cls, *arguments: object, **named: object) -> Self:
        result = super().__new__(cls)
        result._recipe = partial(cls, *arguments, **named)
        return result

    def __reduce__(self) -> tuple[Callable[..., object], tuple[object, ...], dict[str, object]]:
        return _again, (self._recipe,), {"_page_style": self._page_style}


def _again(recipe: Callable[[], _Found]) -> _Found:
    with warnings.catch_warnings(action="ignore", category=ModelWarning):  # given the first time
        return recipe()


def _made_afresh(result: _Result) -> _Result:
    """Make a result again, and with it each result that it was made from."""
    recipe = result._recipe
    arguments = (_made_afresh(each) if isinstance(each, Result) else each for each in recipe.args)
    return _again(partial(recipe.func, *arguments, **recipe.keywords))


def locked(
    method: Callable[Concatenate[_Result, _Arguments], _Found],
) -> Callable[Concatenate[_Result, _Arguments], _Found]:
    """Guard a method that does exact work, since that work adds to what the result remembers.

    Only one thread at a time is let in. Ctrl-C can stop the work between any two lines, and leave
    that memory half written, so the next call starts again from the problem itself.
    """

    @wraps(method)
    def guarded(self: _Result, /, *args: _Arguments.args, **kwargs: _Arguments.kwargs) -> _Found:
        if self._was_interrupted:
            with self._lock:
                if self._was_interrupted:
                    self.__dict__ = vars(_made_afresh(self)) | {"_page_style": self._page_style}
        with self._lock:
            try:
                return method(self, *args, **kwargs)
            except Exception:
                raise
            except BaseException:
                self._was_interrupted = True
                raise

    return guarded
