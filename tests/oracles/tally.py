"""Runs random problems, and counts their outcomes by verdict.

Usage, from tests/: python -m oracles.tally FAMILY FIRST_SEED LAST_SEED [--seconds LIMIT]

The exit status is 1 if any answer is wrong or any refusal is needless.
"""

import argparse
import signal
import sys
from collections import Counter, defaultdict
from contextlib import contextmanager
from importlib import import_module
from typing import NamedTuple

import energymethods as em

RIGHT = "right"  # The answer, or the refusal, is confirmed independently.
LIMIT = "documented limit"  # The problem's own data put it under a limit that the manual states.
NEEDLESS = "needless refusal"  # The refusal is neither confirmed nor under a documented limit.
WRONG = "wrong"
UNJUDGED = "unjudged"  # The oracle itself was unsure.
CUT = "cut short"  # The seed reached the time limit.

FAILING = (WRONG, NEEDLESS)


class Outcome(NamedTuple):
    """What came of one call of the package. `verdict` is one of the six above."""

    verdict: str
    kind: str  # a few words that group like outcomes, such as the name of a limit
    detail: str = ""


class OutOfTime(BaseException):
    """A seed reached its time limit. This is no Exception, so that no judge takes it for a bug."""


@contextmanager
def time_limit(seconds):
    """Raise OutOfTime in the block once `seconds` have passed. None sets no limit."""
    if seconds is None:
        yield
        return

    def interrupt(*_):
        raise OutOfTime

    previous_handler = signal.signal(signal.SIGALRM, interrupt)
    # The alarm repeats, because Python drops an exception that is raised during a finaliser.
    signal.setitimer(signal.ITIMER_REAL, seconds, 1)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, previous_handler)


def outcomes_of(trial, seed, seconds=None):
    """Return the outcomes of one seed. A seed that is cut short keeps those that it had reached."""
    outcomes = []
    try:
        with time_limit(seconds):
            for outcome in trial(seed):
                outcomes.append(outcome)
    except OutOfTime:
        outcomes.append(Outcome(CUT, f"not finished in {seconds:g} s"))
    except em.EnergyMethodsError as refusal:
        # A trial catches a refusal wherever there can be a ground for one.
        outcomes.append(Outcome(NEEDLESS, type(refusal).__name__, str(refusal)))
    return outcomes


def tally(trial, seeds, seconds=None):
    """Return the count of each verdict and kind, and the list of failing outcomes by seed."""
    counts = Counter()
    failures = defaultdict(list)
    for seed in seeds:
        for outcome in outcomes_of(trial, seed, seconds):
            counts[outcome.verdict, outcome.kind] += 1
            if outcome.verdict in FAILING:
                failures[seed].append(outcome)
    return counts, dict(failures)


def main(arguments=None):
    """Print the failures and the counts of one family, and return the exit status."""
    parser = argparse.ArgumentParser(description="Judge the package on random problems.")
    parser.add_argument("family", help="a module of tests/oracles, such as trains")
    parser.add_argument("first", type=int, help="the first seed")
    parser.add_argument("last", type=int, help="the seed before which to stop")
    parser.add_argument("--seconds", type=float, help="cut a seed short after this time")
    options = parser.parse_args(arguments)
    if options.seconds is not None and not options.seconds > 0:
        parser.error("--seconds must be positive.")
    family = import_module(f"oracles.{options.family}")
    counts, failures = tally(family.trial, range(options.first, options.last), options.seconds)
    for seed, outcomes in failures.items():
        for outcome in outcomes:
            print(f"seed {seed}, {outcome.verdict}: {outcome.kind}: {outcome.detail}")
    for (verdict, kind), count in sorted(counts.items()):
        print(f"{count:6} {verdict}: {kind}")
    return int(bool(failures))


if __name__ == "__main__":
    sys.exit(main())
