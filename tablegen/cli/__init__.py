"""Arguments in, one library call, result out."""

import atexit
import gc
import os
import re
import signal
import sys
from collections.abc import Sequence
from contextlib import nullcontext

from cyclopts import App, CycloptsError, Parameter

from tablegen.cli.output import complain
from tablegen.errors import TablegenError
from tablegen.files import watching_standard_output
from tablegen.version import __version__

__all__ = ["main"]

# A command's module is imported only when it is run. It returns its exit status, or None for 0.
_COMMANDS = {
    "build": ("books:build", "Typeset books as PDF, HTML and CSV."),
    "list": ("books:list_books", "List the books, or a book's tables."),
    "show": ("books:show", "Print one page."),
    "read": ("read:read", "Read the tables on a scan into a spreadsheet."),
    "diff": ("diff:diff", "Find the misprints in transcribed or scanned pages."),
    "check": ("diff:check", "Find suspect cells by finite differences alone."),
    "identify": ("identify:identify", "Name the formula of a printed table."),
    "regenerate": ("regenerate:regenerate", "Set scanned pages anew, as they were printed."),
    "sample": ("diff:sample", "Write a transcription to try diff on."),
    "forward": ("points:forward", "x and y from latitude and longitude."),
    "inverse": ("points:inverse", "Latitude and longitude from x and y."),
    "rezone": ("points:rezone", "Move x and y to another zone."),
    "sheet": ("sheet:sheet", "A map sheet's bounds, corners and frame."),
    "reduce": ("reductions:reduce", "Direction and distance reductions of a line."),
    "triangle": ("reductions:triangle", "Carry a measured triangle to the plane."),
    "lambert": ("lambert:lambert", "Between Lambert's cone and Gauss–Krüger."),
    "verify": ("verify:verify", "Recompute what the originals print and claim."),
}


def _app() -> App:
    app = App(
        name="tablegen",
        help="Recompute, typeset and proofread historical numerical tables.",
        version=__version__,
        default_parameter=Parameter(negative=()),
        result_action="return_value",
        help_format="plaintext",
        suppress_keyboard_interrupt=False,
    )
    for place, (name, (target, summary)) in enumerate(_COMMANDS.items()):
        app.command(f"tablegen.cli.{target}", name=name, help=summary, sort_key=place)
    return app


def _shield_minus(argument: str) -> str:
    """-0:30 is an angle, not an option; every reader of numbers takes U+2212 for a minus."""
    return "−" + argument[1:] if re.match(r"-\.?\d", argument) else argument


def main(arguments: Sequence[str] | None = None) -> int:
    """Run one command and return its exit status: 0, 1 for differences, 2 for an error."""
    tokens = [_shield_minus(a) for a in (sys.argv[1:] if arguments is None else arguments)]
    if arguments is None:
        # Being told to stop then cleans up as Ctrl-C does.
        signal.signal(signal.SIGTERM, signal.default_int_handler)
        # Starting makes many objects and no garbage, and the end of the process frees them all.
        gc.set_threshold(50_000)
        atexit.register(gc.freeze)
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
    try:
        with watching_standard_output() if arguments is None else nullcontext():
            status: int | None = _app()(tokens, exit_on_error=False, print_error=False)
            sys.stdout.flush()
    except (TablegenError, CycloptsError) as error:
        complain(str(error))
        return 2
    except BrokenPipeError:
        # The reader has left, as head does; Python would complain again while closing.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 2
    except OSError as error:
        # Outputs and inputs are named where they are opened. What has no name is a working file.
        place = error.filename or "a working file in the system's temporary folder"
        complain(f"{place}: {error.strerror or error}")
        return 2
    except KeyboardInterrupt:
        complain("interrupted")
        return 130
    except Exception as error:
        # Left alone it would exit with 1, which a script takes for "differences found".
        if arguments is not None or sys.flags.dev_mode:
            raise
        complain(f"internal error: {error!r}; PYTHONDEVMODE=1 shows where")
        return 2
    return status or 0
