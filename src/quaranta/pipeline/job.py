"""What every workflow script runs inside."""

import logging
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from quaranta.errors import InputError
from quaranta.pipeline.collector import collect_seldom

# On import, so that it covers the libraries that the script imports next.
collect_seldom()


@contextmanager
def job(snakemake: Any) -> Iterator[None]:
    """Keep the job's messages in its log, and show warnings and failures on the terminal too."""
    label = " ".join([snakemake.rule, *map(str, snakemake.wildcards)])
    terminal = logging.StreamHandler(sys.stderr)
    terminal.setLevel(logging.WARNING)
    terminal.setFormatter(logging.Formatter("%(job)s: %(message)s", defaults={"job": label}))
    log = logging.getLogger("quaranta")
    log.setLevel(logging.INFO)
    log.propagate = False
    log.handlers = [terminal, logging.FileHandler(snakemake.log[0], "w", encoding="utf-8")]
    try:
        yield
    except InputError as failure:
        log.error("error: %s", failure)
        raise SystemExit(2) from None
    except Exception:
        log.exception("failed")
        raise SystemExit(1) from None
