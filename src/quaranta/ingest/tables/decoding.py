"""Text in any usual encoding, as UTF-8 with plain line ends. What is not a table is named."""

import codecs
import logging
import re

from quaranta.errors import InputError
from quaranta.ingest.options import setting

log = logging.getLogger(__name__)

_SAMPLE = 200_000
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
    "\ufeff".encode("gb18030"): "gb18030",
}
_OTHER_KINDS = {
    rb"\s*(<!--.*?-->\s*)?<(!doctype|html|head|body|\?xml|table|meta|title)[\s>]": (
        "is a web page (HTML or XML), not a table; an address must lead to the raw file"
    ),
    rb'\s*(\{\s*"|\[\s*[\[{])': "is JSON, not a table; save it as CSV",
    rb"version https://git-lfs": "is a Git LFS pointer, not the file that it points to",
    rb"\xd0\xcf\x11\xe0": "is an old (.xls) or password-protected workbook; save it as xlsx or CSV",
    rb"%PDF-": "is a PDF, not a table",
    rb"PAR1\x15": "is a Parquet file; save it as CSV",
    rb"7z\xbc\xaf|Rar!\x1a": "is a 7z or RAR archive; unpack it first",
}
_INVISIBLE = [character.encode() for character in "\ufeff\0\x1a\u200b\u200e\u200f\u2060"]
_WESTERN_SIGNS = "\xa0€£°§©®±·×«»‘’“”„–—…•‰²"
_NAME_IT = f"save it as UTF-8, or give {setting('encoding', 'NAME')}"


def as_utf8(content: bytes, file: str, encoding: str | None = None) -> bytes:
    """A byte-order mark outranks `encoding`, which outranks what the bytes suggest."""
    _refuse_other_kinds(content, file)
    marked = next((name for mark, name in _MARKS.items() if content.startswith(mark)), None)
    encoding = marked or encoding or _wide_encoding(content)
    if encoding is None:
        if len(re.findall(rb"[\x00-\x08\x0e-\x19]", content[:4096])) > 8 + len(content[:4096]) / 40:
            raise InputError("is not text or a workbook; save it as CSV or xlsx", file)
        content = _from_unknown(content, file)
    else:
        content = _converted(content, encoding, file)
    for invisible in _INVISIBLE:
        # One byte is sought many times as fast as three.
        if invisible[0] in content:
            content = content.replace(invisible, b"")
    _refuse_other_kinds(content, file)
    if b"\r" in content:
        content = content.replace(b"\r\r\n", b"\n").replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    return content


def _refuse_other_kinds(content: bytes, file: str) -> None:
    for signature, cause in _OTHER_KINDS.items():
        if re.match(signature, content[:2000], re.IGNORECASE | re.DOTALL):
            raise InputError(cause, file)


def _wide_encoding(content: bytes) -> str | None:
    """UTF-16 without a mark shows in its digits and separators, of which every other byte is 0."""
    head = content[:4096]
    even, odd = head[::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) / 6 and min(even, odd) < len(head) / 20:
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _converted(content: bytes, encoding: str, file: str) -> bytes:
    try:
        text = content.decode(encoding)
    except UnicodeDecodeError as failure:
        line = content[: failure.start].decode(encoding, "replace").count("\n") + 1
        cause = f"has bytes that are not {encoding}, as the rest is; save it again as UTF-8"
        raise InputError(cause, file, f"line {line}") from None
    return content if encoding == "utf-8" else text.encode(errors="replace")


def _from_unknown(content: bytes, file: str) -> bytes:
    try:
        content.decode()
    except UnicodeDecodeError as failure:
        start = content.rfind(b"\n", 0, failure.start) + 1
    else:
        return content
    sample = content[max(0, start - _SAMPLE) : start + _SAMPLE]
    words = {word for word in re.findall(rb"[A-Za-z\x80-\xff]+", sample) if not word.isascii()}
    # Short GB18030 words are valid UTF-8 by chance, but not with Latin letters or three bytes.
    if _share([_is_utf8(word) for word in words]) >= 0.5:
        return _converted(content, "utf-8", file)
    if _share([_is_western(word) for word in words]) >= 0.9 and _decodes(content, "cp1252"):
        example = min(words).decode("cp1252", "replace")
        log.info("%s: read as Windows-1252; if %r is wrong, %s", file, example, _NAME_IT)
        return content.decode("cp1252").encode()
    if _decodes(content, "gb18030") and _is_chinese(words, sample, file):
        return content.decode("gb18030").encode()
    line = content.count(b"\n", 0, start) + 1
    cause = f"the encoding is not UTF-8, UTF-16, GB18030 or Windows-1252{_guess(sample)}"
    raise InputError(f"{cause}; {_NAME_IT}", file, f"line {line}")


def _is_utf8(word: bytes) -> bool:
    return _decodes(word, "utf-8") and bool(re.search(rb"[A-Za-z\xe0-\xf4]", word))


def _is_western(word: bytes) -> bool:
    """Accented letters stand among plain ones, where other scripts give long runs of them."""
    text = word.decode("cp1252", "replace")
    special = [sign for sign in text if not sign.isascii() and sign not in _WESTERN_SIGNS]
    plain = sum(sign.isascii() for sign in text)
    return all(sign.isalpha() for sign in special) and len(special) <= plain + 1


def _is_usual_in_gb18030(sign: str) -> bool:
    """Other encodings, taken for GB18030, fall among the rare characters that GBK added."""
    return bool(sign.encode("gb2312", "ignore")) or not sign.encode("gbk", "ignore")


def _is_chinese(words: set[bytes], sample: bytes, file: str) -> bool:
    """Korean and Russian decode as Chinese too, but as characters that are seldom used."""
    foreign = re.findall(r"[^\x00-\x7f]+", sample.decode("gb18030", "ignore"))
    signs = set("".join(foreign))
    if _share([_is_usual_in_gb18030(sign) for sign in signs]) < 0.8:
        return False
    for encoding, letters, enough_to_tell in (("cp949", "가-힣", 5), ("cp1251", "А-яЁё", 3)):
        if re.fullmatch(f"[{letters}A-Za-z]+", b"".join(words).decode(encoding, "replace")):
            from charset_normalizer.constant import COMMON_CHINESE_CHARACTERS as COMMON

            if len(signs) >= enough_to_tell and _share([sign in COMMON for sign in signs]) <= 0.25:
                return False
            log.warning("%s: read as GB18030; if %r is wrong, %s", file, foreign[0][:20], _NAME_IT)
            break
    return True


def _guess(sample: bytes) -> str:
    from charset_normalizer import from_bytes

    lines = b"\n".join(dict.fromkeys(line for line in sample.splitlines() if not line.isascii()))
    usual = ["cp1250", "cp1251", "cp1253", "cp1254", "cp1256", "cp932", "cp949", "big5", "gb18030"]
    best = from_bytes(lines, cp_isolation=usual).best()
    return f" (perhaps it is {best.encoding})" if best else ""


def _decodes(content: bytes, encoding: str) -> bool:
    try:
        content.decode(encoding)
    except UnicodeDecodeError:
        return False
    return True


def _share(answers: list[bool]) -> float:
    return sum(answers) / max(len(answers), 1)
