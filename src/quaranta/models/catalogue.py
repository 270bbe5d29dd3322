"""The library of models. Light to import, because the workflow needs it at parse time."""

from pathlib import Path

from quaranta.errors import InputError, suggestion

LIBRARY = Path(__file__).parent / "library"


def library_names() -> list[str]:
    return sorted(path.stem for path in LIBRARY.glob("*.yaml"))


def model_file(model: str | Path) -> Path:
    """The file behind a library name or a path."""
    if model in library_names():
        return LIBRARY / f"{model}.yaml"
    if Path(model).is_file():
        return Path(model)
    hint = suggestion(str(model), library_names())
    raise InputError(f"neither a model file nor a model of the library{hint}", model)
