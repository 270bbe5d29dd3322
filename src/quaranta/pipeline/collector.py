"""Keep Python's garbage collector from slowing the workflow's short-lived processes."""

import atexit
import gc


def collect_seldom() -> None:
    """Going over the libraries' objects, as they load and at exit, costs a fifth of the imports."""
    gc.set_threshold(100_000)
    atexit.register(gc.freeze)
