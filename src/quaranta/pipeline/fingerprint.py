"""Hashes of what a rule runs and reads, blind to comments, layout and file times."""

import ast
import hashlib
import json
import os
import sys
from collections.abc import Callable, Iterable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

from quaranta.documents import read_document
from quaranta.errors import InputError
from quaranta.ingest.downloading.locations import is_file, local_path
from quaranta.paths import PACKAGE, cache_folder


def code_hash(script: Path, files: Iterable[str | Path] = ()) -> str:
    """Hash a script, the package's modules that it imports at any depth, and further files."""
    modules: dict[str, str] = {}
    digest, imports = _summary(script)
    pending = list(imports)
    while pending:
        name = pending.pop()
        if name not in modules and (path := _module_file(name)):
            modules[name], imports = _summary(path)
            pending += imports
    return _hash(json.dumps([digest, sorted(modules.items()), [file_hash(f) for f in files]]))


@cache
def file_hash(path: str | Path) -> str:
    """Hash a YAML file by its values and any other by its bytes. The job reports a bad file."""
    path = local_path(str(path))
    if not is_file(path):
        return "missing"
    if path.suffix in (".yaml", ".yml"):
        with suppress(InputError):
            return str(_remembered(path, lambda: _hash(repr(read_document(path).content))))
    with path.open("rb") as stream:
        return hashlib.file_digest(stream, "sha256").hexdigest()[:16]


def plain(content: Any) -> Any:
    """A rule's slice of the config as dicts, lists and scalars, which Snakemake can compare."""
    return json.loads(json.dumps(content, default=_jsonable))


def _jsonable(value: Any) -> Any:
    return value.model_dump(mode="json") if hasattr(value, "model_dump") else str(value)


@cache
def _module_file(name: str) -> Path | None:
    package, *parts = name.split(".")
    if package != PACKAGE.name or not parts:
        return None
    path = PACKAGE.joinpath(*parts).with_suffix(".py")
    return path if path.is_file() else None


@cache
def _summary(path: Path) -> tuple[str, tuple[str, ...]]:
    """A module's hash, and the names that it imports."""
    digest, imports = _remembered(path, lambda: _summarise(path))
    return digest, tuple(imports)


def _summarise(path: Path) -> tuple[str, list[str]]:
    tree = ast.parse(path.read_bytes(), str(path))
    for node in ast.walk(tree):
        if isinstance(node, ast.Module | ast.ClassDef | ast.FunctionDef | ast.If):
            node.body = [statement for statement in node.body if not _never_runs(statement)]
    imports = []
    for node in ast.walk(tree):
        if isinstance(node, ast.Import):
            imports += [alias.name for alias in node.names]
        elif isinstance(node, ast.ImportFrom) and node.module:
            imports += [node.module, *(f"{node.module}.{alias.name}" for alias in node.names)]
    return _hash(ast.dump(tree)), imports


def _never_runs(statement: ast.stmt) -> bool:
    """Docstrings, and imports made for type annotations alone."""
    if isinstance(statement, ast.If):
        return isinstance(statement.test, ast.Name) and statement.test.id == "TYPE_CHECKING"
    return isinstance(statement, ast.Expr) and isinstance(statement.value, ast.Constant)


def _remembered(path: Path, compute: Callable[[], Any]) -> Any:
    """Parsing the whole package would be most of a dry run, so results are kept by content."""
    entry = _memory() / hashlib.sha256(path.read_bytes()).hexdigest()
    with suppress(OSError, ValueError):
        return json.loads(entry.read_bytes())
    result = compute()
    with suppress(OSError):
        draft = entry.with_suffix(f".{os.getpid()}")
        draft.write_text(json.dumps(result))
        draft.replace(entry)
    return result


@cache
def _memory() -> Path:
    return cache_folder(f"fingerprints/{_hash(sys.version + Path(__file__).read_text('utf-8'))}")


def _hash(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()[:16]
