"""The limit on the size of closed forms, and the progress line that long work shows.

A multiplication inside FLINT cannot be interrupted, and a frame with many symbols can fill the
memory in one step. So the size of each large step is estimated before the step is taken.
"""

import sys
import time

from energymethods.algebra.parsing.values import whole_number
from energymethods.errors import TooLargeError
from energymethods.keywords import checks_keywords

DEFAULT_SIZE_LIMIT = 2_000_000
_PRODUCTS_PER_TERM = 10  # one multiplication may pair this many terms per term allowed
_WORK_PER_TERM = 100  # and what is left of an elimination, this many
_COST_OF_WRITING = 40  # a term in SymPy costs as much as this many in FLINT
_size_limit = DEFAULT_SIZE_LIMIT


@checks_keywords
def set_size_limit(terms: int) -> int:
    """Set the most terms that one polynomial of a closed form may have; return the old limit.

    Past the limit, work stops with `TooLargeError`. The default is 2,000,000. The same number
    bounds the work of an elimination, and a fortieth of it the terms of an answer.

    Parameters
    ----------
    terms
        The new limit.

    Raises
    ------
    ModelError
        If it is no positive whole number.

    Examples
    --------
    >>> import energymethods as em
    >>> old = em.set_size_limit(10_000)
    >>> em.set_size_limit(old)
    10000
    """
    global _size_limit
    previous = _size_limit
    _size_limit = whole_number(terms, "the size limit", most=10**12)
    return previous


def check_size(terms: int) -> None:
    """Refuse a polynomial of more terms than the limit."""
    if terms > _size_limit:
        raise TooLargeError(
            f"The closed form has grown past the size limit of {_size_limit:,} terms.",
            advice="Give numbers to some symbols, or let several members share one symbol; each "
            "irrational length counts as a symbol. For numbers alone, use "
            "`em.fem.solve(structure, values)`. To allow more terms, use "
            f"`em.set_size_limit({10 * _size_limit})`.",
        )


def check_product(left: int, right: int) -> None:
    """Refuse a multiplication before it starts, since it cannot be interrupted."""
    check_size(left * right // _PRODUCTS_PER_TERM)


def check_work(products: int) -> None:
    """Refuse an elimination as soon as the products of terms still to come are too many."""
    check_size(products // _WORK_PER_TERM)


def check_answer(terms: int) -> None:
    """Refuse an answer that would take too long to write as a SymPy expression."""
    check_size(terms * _COST_OF_WRITING)


class Progress:
    """Counts steps on a terminal, once the work has lasted long enough to worry anyone."""

    QUIET_SECONDS = 1.5

    def __init__(self, task: str, total: int) -> None:
        self._task = task
        self._total = total
        self._width = 0
        self._due = time.monotonic() + self.QUIET_SECONDS

    def __enter__(self) -> "Progress":
        return self

    def __exit__(self, *_: object) -> None:
        if self._width:
            sys.stderr.write("\r" + " " * self._width + "\r")

    def reach(self, done: int) -> None:
        """Note how many of the steps are done."""
        if time.monotonic() >= self._due and sys.stderr is not None and sys.stderr.isatty():
            line = f"{self._task}: {done} of {self._total} (Ctrl-C stops)"
            self._due = time.monotonic() + 0.2
            self._width = len(line)
            print("\r" + line, end="", file=sys.stderr, flush=True)
