"""An mpmath context in which each thread has its own working precision.

A context for each thread would not do: a number computes at the precision of the context that made
it, and numbers are shared through constants and caches.
"""

import functools
import threading
from typing import Any

from mpmath import MPContext

__all__ = ["thread_safe_context"]


def thread_safe_context(digits: int) -> Any:
    """A context in which every thread starts with so many digits."""
    context = MPContext()
    context.dps = digits
    first = {name: vars(context).pop(name) for name in ("_prec", "_dps", "_prec_rounding")}
    kinds = {kind: kind._ctxdata[:2] for kind in (context.mpf, context.mpc, context.constant)}
    first_thread = threading.get_ident()

    class Settings(threading.local):
        def __init__(self) -> None:
            shared = list(first["_prec_rounding"])
            vars(self).update(first, _prec_rounding=shared)
            vars(self).update({kind.__name__: [*data, shared] for kind, data in kinds.items()})
            if threading.get_ident() != first_thread:
                look_up_in_every_sum()

    def store(name: str, _: Any, value: Any) -> None:
        if threading.active_count() > 1:
            look_up_in_every_sum()
        setattr(settings, name, value)

    def per_thread(name: str) -> property:
        # The getter is all C. The instance falls to getattr as a default, which is never needed.
        return property(functools.partial(getattr, settings, name), functools.partial(store, name))

    @functools.cache
    def look_up_in_every_sum() -> None:
        """This adds a tenth to the arithmetic, so it waits until there is a second thread."""
        for kind in kinds:
            kind._ctxdata = per_thread(kind.__name__)

    settings = Settings()
    for kind in kinds:
        kind._ctxdata = getattr(settings, kind.__name__)
    context.__class__ = type("MPContext", (MPContext,), {name: per_thread(name) for name in first})
    return context
