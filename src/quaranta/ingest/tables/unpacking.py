"""A file's content, out of whatever it is packed in. The first bytes tell, never the name."""

import bz2
import gzip
import io
import lzma
import re
import tarfile
import zipfile
import zlib
from collections.abc import Callable
from pathlib import Path, PurePosixPath
from typing import Any

import pyarrow as pa

from quaranta.errors import InputError
from quaranta.ingest import limits

_MAX_LAYERS = 3
_BLOCK = 1 << 22
_ZIP = b"PK\x03\x04"
# zipfile raises RuntimeError for a password, and for a method that it does not know.
_DAMAGE = (
    OSError,
    EOFError,
    RuntimeError,
    zlib.error,
    lzma.LZMAError,
    zipfile.BadZipFile,
    tarfile.TarError,
)


def read_content(path: str | Path) -> bytes:
    """The bytes of a text file or workbook."""
    try:
        with Path(path).open("rb") as stream:
            too_large = f"is larger than the limit of {limits.megabytes(limits.MAX_FILE_BYTES)}"
            if Path(path).stat().st_size > limits.MAX_FILE_BYTES:
                raise InputError(too_large, path)
            content = _read_up_to(stream, limits.MAX_FILE_BYTES, InputError(too_large, path))
    except OSError as failure:
        raise InputError(f"cannot be read ({failure.strerror})", path) from None
    try:
        for _ in range(_MAX_LAYERS + 1):
            if (inner := _opened(content, str(path))) is None:
                return content
            limit = limits.MAX_UNPACKED_BYTES
            content = _read_up_to(inner, limit, _too_large_unpacked(limit, str(path)))
    except _DAMAGE as failure:
        raise InputError(
            f"is damaged or cut off, and cannot be unpacked ({failure})", path
        ) from None
    raise InputError(f"is packed more than {_MAX_LAYERS} times over", path)


def is_workbook(content: bytes) -> bool:
    """Of all zip files, `read_content` leaves only workbooks packed."""
    return content.startswith(_ZIP)


def _opened(content: bytes, file: str) -> Any:
    """A stream of what the content packs, or None where it is not packed."""
    openers: dict[bytes, Callable[[io.BytesIO], Any]] = {
        rb"\x1f\x8b": gzip.open,
        rb"\xfd7zXZ\x00": lzma.open,
        rb"BZh[1-9](1AY&SY|\x17rE8P)": bz2.open,
        rb"\x28\xb5\x2f\xfd": lambda packed: pa.CompressedInputStream(packed, "zstd"),
        _ZIP: lambda packed: _zip_member(zipfile.ZipFile(packed), file),
        rb".{257}ustar(\x00|  \x00)": lambda packed: _tar_member(
            tarfile.TarFile(fileobj=packed), file
        ),
    }
    for signature, opener in openers.items():
        if re.match(signature, content, re.DOTALL):
            return opener(io.BytesIO(content))
    return None


def _zip_member(archive: zipfile.ZipFile, file: str) -> Any:
    names = archive.namelist()
    workbook = "[Content_Types].xml" in names
    limit = limits.MAX_UNPACKED_WORKBOOK_BYTES if workbook else limits.MAX_UNPACKED_BYTES
    # zipfile never yields more than a member declares, so the declared sizes can be trusted.
    if sum(member.file_size for member in archive.infolist()) > limit:
        raise _too_large_unpacked(limit, file)
    if "mimetype" in names and "content.xml" in names:
        raise InputError("is an OpenDocument file; save it as xlsx or CSV", file)
    if workbook:
        return None
    return archive.open(_only([name for name in names if not name.endswith("/")], file))


def _tar_member(archive: tarfile.TarFile, file: str) -> Any:
    return archive.extractfile(_only([entry.name for entry in archive if entry.isfile()], file))


def _only(names: list[str], file: str) -> str:
    """An archive's one file, beside the hidden ones that macOS adds."""
    shown = [name for name in names if not PurePosixPath(name).name.startswith(".")]
    if len(shown) != 1:
        listed = ", ".join(map(repr, shown[:5]))
        raise InputError(f"holds {len(shown)} files, not one; unpack the table ({listed})", file)
    return shown[0]


def _read_up_to(stream: Any, limit: int, refusal: InputError) -> bytes:
    content = io.BytesIO()
    while block := stream.read(_BLOCK):
        if content.tell() + len(block) > limit:
            raise refusal
        content.write(block)
    return content.getvalue()


def _too_large_unpacked(limit: int, file: str) -> InputError:
    return InputError(f"unpacks to more than the limit of {limits.megabytes(limit)}", file)
