"""Lets SymPy attempt work that it may fail at, or never finish.

SymPy's integrator and its equation solver have no limit of their own. We count the function calls
that they make, and stop them at a fixed number. A count gives the same outcome on a busy machine as
on an idle one, which a time limit would not.

Python counts calls through a trace function, and each thread has just one. The caller's may belong
to a debugger or a coverage tool, so the work runs in a thread of its own while the caller waits.
"""

import inspect
import sys
import threading
from collections.abc import Callable
from types import FrameType
from typing import Generic, TypeVar

import sympy

SYMPY_CALLS = 3_000_000
_SYMPY_FAILURES = ArithmeticError, NotImplementedError, TypeError, ValueError, sympy.PolynomialError
_Result = TypeVar("_Result")


def attempted(work: Callable[[], _Result], otherwise: _Result) -> _Result:
    """Return the result of some work in SymPy, or `otherwise` if it fails or takes too long."""
    attempt = _Attempt(work, otherwise)
    if sys.platform == "emscripten":  # a browser has no threads, and no debugger to disturb
        attempt.run()
    else:
        thread = threading.Thread(target=attempt.run, daemon=True)
        try:
            thread.start()
            thread.join()
        finally:
            attempt.calls_left = 0  # after Ctrl-C, the work stops at its next call
    if attempt.error is not None:
        raise attempt.error
    return attempt.result


class _TooMuchWork(BaseException):
    """SymPy catches ordinary exceptions and carries on, so this is not an `Exception`."""


class _Attempt(Generic[_Result]):
    def __init__(self, work: Callable[[], _Result], otherwise: _Result) -> None:
        self._work = work
        self.result = otherwise
        self.error: BaseException | None = None
        self.calls_left = SYMPY_CALLS

    def run(self) -> None:
        sys.settrace(self._count_call)
        try:
            self.result = self._work()
        except (_TooMuchWork, *_SYMPY_FAILURES):
            pass
        except BaseException as error:
            self.error = error
        finally:
            sys.settrace(None)

    def _count_call(self, frame: FrameType, event: str, argument: object) -> None:
        self.calls_left -= 1
        if self.calls_left >= 0:
            return
        # Python discards an exception that is raised in a closing generator or in a callback of
        # the garbage collector, and then stops tracing. So wait for an ordinary call in SymPy.
        code = frame.f_code
        if "sympy" in code.co_filename and not code.co_flags & inspect.CO_GENERATOR:
            raise _TooMuchWork
