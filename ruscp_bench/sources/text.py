"""Bytes to text, whichever way the file was saved."""

import codecs
import os
import re

from ruscp_bench.problem import InputError
from ruscp_bench.sources.notices import quoted, warn

# UTF-32 comes first, because its little-endian mark begins with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_ADVICE = "save it as CSV UTF-8 or xlsx, or name its code page, as in RUSCP_ENCODING=cp1250"
_LOOKS_UTF8 = re.compile(r"(?<![\x80-\xff])[\xc2\xc3][\x80-\xbf](?![\x80-\xff])")
# What other code pages turn into under Windows-1252: long runs of accents, or signs inside words.
_NOT_WESTERN = re.compile(
    r"[\x81\x8d\x8f\x90\x9d]|[\x80-\x9f\xa1-\xff]{4}|(?<![A-Za-z\xc0-\xff])[\xc0-\xff]{2,}(?![A-Za-z\xc0-\xff])"
    r"|[A-Za-z\xc0-\xff][\x81-\x89\xa1-\xa9\xac\xaf\xb1\xb3\xb9\xbc-\xbf][a-z\xdf-\xff]"
    r"|[\xa3\xa5\xaf][a-z\xdf-\xff]|[a-z][\x8a\x8c\x8e\x9f]|[\xb0-\xff][\xa1-\xbf]{2}"
)


def decode(origin: str, data: bytes) -> str:
    """The text of a file, without its byte-order mark or the end-of-file mark of old editors."""
    encoding = _declared(data)
    try:
        text = data.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        if encoding:
            line = line_at(data[: error.start].decode(encoding, "replace"))
            raise InputError(f"{origin}, line {line}: the {encoding} text is damaged or cut short") from None
        text = _from_code_page(origin, data, error.start)
    if "\0" in text:
        line = line_at(text[: text.index("\0")])
        raise InputError(
            f"{origin}, line {line}: a null byte; the file is damaged, or is not text, a workbook or Parquet"
        )
    return text.lstrip("\ufeff").removesuffix("\x1a")


def line_at(before: str) -> int:
    """The number of the line on which the text `before` ends."""
    return before.count("\n") + before.count("\r") - before.count("\r\n") + 1


def _declared(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    # UTF-16 without a mark still shows itself: every other byte of digits and separators is zero.
    even, odd = data[:4096:2].count(0), data[1:4096:2].count(0)
    if max(even, odd) > max(len(data[:4096]) // 8, 8 * min(even, odd)):
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _from_code_page(origin: str, data: bytes, first: int) -> str:
    if named := os.environ.get("RUSCP_ENCODING"):
        try:
            return data.decode(named)
        except (LookupError, ValueError):
            raise InputError(f"{origin}: cannot be read as RUSCP_ENCODING={named}; {_ADVICE}") from None
    raw = data.decode("latin-1")
    if "\0" in raw:
        return raw
    if _LOOKS_UTF8.search(raw):
        line = line_at(raw[:first])
        raise InputError(f"{origin}, line {line}: the byte {data[first]:#x} breaks the UTF-8 text; retype it")
    if odd := _NOT_WESTERN.search(raw):
        raise InputError(
            f"{origin}, line {line_at(raw[: odd.start()])}: the text is neither UTF-8 nor Western European "
            f"(Windows-1252), and the file does not say what it is; {_ADVICE}"
        )
    text = data.decode("cp1252")
    sample = re.split(r"[\r\n]", text[max(first - 20, 0) : first])[-1] + text[first:][:20].splitlines()[0]
    warn(
        f"{origin}, line {line_at(text[:first])}: not UTF-8, so read as Windows-1252, which gives "
        f"{quoted(sample)}. If that looks wrong, {_ADVICE}"
    )
    return text
