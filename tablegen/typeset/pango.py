"""Loading WeasyPrint, which needs the system's Pango library."""

import contextlib
import io
import shutil
import sys
import threading
import warnings
from typing import Any

from tablegen.errors import TablegenError

__all__ = ["load_weasyprint", "missing_pango"]

_PACKAGE_MANAGERS = {
    "dnf": "sudo dnf install pango",
    "pacman": "sudo pacman -S pango",
    "apk": "sudo apk add pango",
}
_loading = threading.Lock()


def load_weasyprint() -> Any:
    """The module, or an error that says what to install."""
    with _loading:
        return sys.modules.get("weasyprint") or _import_quietly()


def _import_quietly() -> Any:
    try:
        # It prints advice where Pango is missing, and warns where there are no system fonts.
        with contextlib.redirect_stdout(io.StringIO()), warnings.catch_warnings(action="ignore"):
            import weasyprint
    except OSError as error:
        raise TablegenError(
            f"PDF needs the Pango library, which cannot be loaded; {_how_to_install()}"
        ) from error
    return weasyprint


def missing_pango() -> str | None:
    """None if PDF can be written; otherwise a message that says what to install."""
    try:
        load_weasyprint()
    except TablegenError as error:
        return str(error)
    return None


def _how_to_install() -> str:
    if sys.platform == "win32":
        return (
            "install MSYS2 from www.msys2.org, and in its UCRT64 shell run: "
            "pacman -S mingw-w64-ucrt-x86_64-pango"
        )
    if sys.platform == "darwin":
        return (
            "install it with: brew install pango; if it is still not found, run: "
            'export DYLD_FALLBACK_LIBRARY_PATH="$(brew --prefix)/lib"'
        )
    found = (command for name, command in _PACKAGE_MANAGERS.items() if shutil.which(name))
    command = next(
        found, "sudo apt-get install libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0"
    )
    return f"install it with: {command}"
