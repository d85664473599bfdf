"""The working precision of FLINT and mpmath. Each has one for the whole process, not per thread."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager

import mpmath
from flint import ctx

_LOCK = threading.RLock()


@contextmanager
def precision(bits: int) -> Iterator[None]:
    """Work with some bits in FLINT, while no other thread can change them."""
    with _LOCK:
        before, ctx.prec = ctx.prec, bits
        try:
            yield
        finally:
            ctx.prec = before


@contextmanager
def decimal_precision(digits: int) -> Iterator[None]:
    """Do the same for mpmath."""
    with _LOCK, mpmath.workdps(digits):
        yield
