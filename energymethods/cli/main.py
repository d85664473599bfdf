"""Reads the command line, and turns every refusal into a message and an exit status."""

import argparse
import os
import sys
import warnings
from collections.abc import Callable, Sequence

import energymethods
from energymethods.algebra.limits import set_size_limit
from energymethods.analysis.catalogue import METHODS
from energymethods.cli import commands
from energymethods.errors import EnergyMethodsError, needing

_EPILOGUE = """examples:
  energymethods solve beam.toml --find "uy(B)" --find "M(AB)" --set L=3
  energymethods derive beam.toml --find "uy(B)" --method castigliano2 -o beam.pdf
  energymethods plot beam.toml -o beam.png
  energymethods check worked_examples

exit status: 0; 1 when a check fails; 2 for bad input."""


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="energymethods",
        description="Closed forms and derivations for structures, from TOML model files.",
        epilog=_EPILOGUE,
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument(
        "--version", action="version", version=f"%(prog)s {energymethods.__version__}"
    )
    choices = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)

    def command(
        run: Callable[[argparse.Namespace], int], with_file: bool = True
    ) -> argparse.ArgumentParser:
        added = choices.add_parser(run.__name__, help=run.__doc__, description=run.__doc__)
        added.set_defaults(run=run)
        added.add_argument(
            "--size-limit", type=int, metavar="TERMS", help="allow larger closed forms"
        )
        if with_file:
            added.add_argument("file", metavar="FILE", help="a model file")
            added.add_argument(
                "--set",
                action="append",
                default=[],
                metavar="L=3",
                help="put a value in place of a symbol",
            )
        return added

    solve, derive, plot = map(command, (commands.solve, commands.derive, commands.plot))
    for each in (solve, derive):
        each.add_argument(
            "--find",
            action="append",
            default=[],
            metavar="Q",
            help='a question, such as "uy(B)"; by default, the file\'s',
        )
        each.add_argument(
            "--numbers", action="store_true", help="put in the file's [values], and give decimals"
        )
    envelope = command(commands.envelope)
    envelope.add_argument(
        "--find", action="append", default=[], metavar="Q", help='such as "M" or "Fy(B)"'
    )
    envelope.add_argument(
        "--pattern", metavar="CASE", help="a load case that is on or off by member"
    )
    envelope.add_argument(
        "--combination",
        action="append",
        default=[],
        metavar="C",
        help="as for solve; by default, the file's",
    )
    envelope.add_argument("--numbers", action="store_true", help="put in the file's [values]")
    envelope.add_argument("-o", "--output", metavar="OUT", help="also plot it: .svg, .png or .pdf")
    for each in (solve, derive, plot):
        each.add_argument(
            "--combination", metavar="C", help="its name, or its factors, as in dead=1.35,live=1.5"
        )
        each.add_argument(
            "--second-order", action="store_true", help="let axial forces work on the deflections"
        )
    derive.add_argument("--unit", metavar="UNIT", help='the unit of the number, such as "mm"')
    solve.add_argument("--json", action="store_true", help='print {"results": {question: text}}')
    derive.add_argument("--style", metavar="FILE", help="a TOML file with the notation of the page")
    derive.add_argument("--method", metavar="M", help=f"one of {', '.join(METHODS)}")
    derive.add_argument(
        "--redundant", action="append", metavar="Q", help='a redundant, such as "Fy(B)"'
    )
    derive.add_argument(
        "-o", "--output", metavar="OUT", help="a .tex, .pdf, .html, .md or .txt file"
    )
    plot.add_argument(
        "-o", "--output", metavar="OUT", required=True, help="a .svg, .png or .pdf file"
    )
    plot.add_argument(
        "--show",
        action="append",
        metavar="VIEW",
        help="structure, deflection, or a force such as M",
    )
    check = command(commands.check, with_file=False)
    check.add_argument(
        "paths", nargs="+", metavar="FILE_OR_FOLDER", help="model files, or folders of them"
    )
    return parser


def main(arguments: Sequence[str] | None = None) -> int:
    options = _parser().parse_args(arguments)
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="backslashreplace")
    try:
        with warnings.catch_warnings(), needing("this command", "Matplotlib", "SciPy"):
            warnings.simplefilter("once", energymethods.ModelWarning)
            warnings.showwarning = lambda warning, *_, **__: commands.show_warning(warning)
            if options.size_limit is not None:
                set_size_limit(options.size_limit)
            status: int = options.run(options)
            sys.stdout.flush()
            return status
    except EnergyMethodsError as error:
        commands.complain(error, getattr(options, "file", ""))
        return 2
    except KeyboardInterrupt:
        print("stopped", file=sys.stderr)
        return 130
    except BrokenPipeError:  # as when the output goes to `head`
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0
