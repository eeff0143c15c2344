"""From a file's bytes to plain text, however an editor or a spreadsheet saved it."""

from __future__ import annotations

import codecs
import re

from ..base.errors import InputError, warn

# UTF-32's little-endian mark begins with UTF-16's, so it is tried first.
_MARKS = (
    (codecs.BOM_UTF32_LE, "UTF-32"),
    (codecs.BOM_UTF32_BE, "UTF-32"),
    (codecs.BOM_UTF16_LE, "UTF-16"),
    (codecs.BOM_UTF16_BE, "UTF-16"),
)
_NOT_TEXT = (
    (0, b"PK\x03\x04", "a zip archive or a workbook; unpack it, or save the sheet as CSV"),
    (0, b"\xd0\xcf\x11\xe0", "an Office document; save it as CSV or plain text"),
    (0, b"{\\rtf", "rich text (RTF); save it as plain text"),
    (0, b"%PDF-", "a PDF document, not text"),
    (0, b"\x28\xb5\x2f\xfd", "compressed with zstd; unpack it, or use gzip, bzip2 or xz"),
    (0, b">>planar_code", "plantri's binary planar_code; run plantri with -g, which writes graph6"),
    (0, b">>edge_code", "plantri's binary edge_code; run plantri with -g, which writes graph6"),
    (257, b"ustar\0", "a tar archive; unpack it and name one of its files"),
    (257, b"ustar  \0", "a tar archive; unpack it and name one of its files"),
)
# Programs on Windows declare these encodings, and write the larger ones that Windows has for them.
_WINDOWS_SUPERSETS = {"shift_jis": "cp932", "windows-31j": "cp932", "gb2312": "gbk", "euc-kr": "cp949"}
_CONTROLS = "".join(map(chr, [*range(9), *range(14, 32)]))


def decode(data: bytes, place: str) -> str:
    """The text in `data`, with line feeds for line ends and tidied as by `tidy`."""
    for offset, magic, what in _NOT_TEXT:
        if data.startswith(magic, offset):
            raise InputError(f"{place}: this is {what}")
    guessed_at = 0
    encoding = marked_encoding(data)
    try:
        text = data.decode(encoding or "utf-8")
    except UnicodeError as error:
        if encoding:
            raise InputError(f"{place}: this starts as {encoding} text, but is damaged or binary") from error
        text, guessed_at = _decode_legacy(data, place)
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    text = text.rstrip("\x1a")  # DOS's end-of-file mark
    found = [at for at in map(text.find, _CONTROLS) if at >= 0]
    if found:
        line = text.count("\n", 0, min(found)) + 1
        raise InputError(f"{place}:{line}: this is binary data, not text (byte {ord(text[min(found)]):#04x})")
    if guessed_at:
        warn(f"{place}:{guessed_at}: not UTF-8, so read as Windows-1252; if that is wrong, save as UTF-8")
    return tidy(text)


def tidy(text: str) -> str:
    """Make equal what looks equal: kinds of space, invisible marks, and accents in one or two characters."""
    text = text.replace("\f", " ").replace("\v", " ")
    if text.isascii():
        return text
    import unicodedata

    text = re.sub("[\u00a0\u1680\u2000-\u200a\u202f\u205f\u3000]", " ", text)
    text = re.sub("[\u00ad\u200b\u200e\u200f\u202a-\u202e\u2060\ufeff]", "", text)
    return unicodedata.normalize("NFC", re.sub("[\x85\u2028\u2029]", "\n", text))


def marked_encoding(data: bytes) -> str | None:
    """The encoding shown by a byte-order mark, by the zero bytes of UTF-16, or by an XML declaration."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    even, odd = data[0:2000:2], data[1:2000:2]
    for high, low, encoding in (odd, even, "UTF-16-LE"), (even, odd, "UTF-16-BE"):
        if 2 * high.count(0) > len(high) and 8 * low.count(0) < len(low):
            return encoding
    declared = re.match(rb"""\s*<\?xml[^>]*encoding\s*=\s*["']([\w-]+)""", data[:200].lower())
    # An editor that saves as UTF-8 leaves the declaration as it was, so valid UTF-8 wins.
    if declared and "\ufffd" in data.decode(errors="replace"):
        return _legacy_codec(declared[1].decode())
    return None


def _legacy_codec(declared: str) -> str | None:
    """None if the declaration cannot be true of bytes that begin as ASCII and are not UTF-8."""
    try:
        name = codecs.lookup(_WINDOWS_SUPERSETS.get(declared, declared)).name
        is_possible = not name.startswith(("utf", "ascii")) and b"<?xml".decode(name) == "<?xml"
    except (LookupError, ValueError):
        return None
    return name if is_possible else None


def _decode_legacy(data: bytes, place: str) -> tuple[str, int]:
    """UTF-8 with Windows-1252 for the other bytes, as files get pasted together; and their first line."""
    text = data.decode(errors="surrogateescape")

    def line(at: int) -> int:
        return text.count("\n", 0, at) + 1 if "\n" in text else text.count("\r", 0, at) + 1

    # Windows-1252 leaves five bytes unassigned. They show another encoding, which does no harm in a comment.
    comment = r"(?:^|(?<=[\r\n]))[ \t]*(?:[cC][ \t]|[#%]|//)[^\r\n]*"
    for found in re.finditer(comment + "|([\\udc81\\udc8d\\udc8f\\udc90\\udc9d])", text):
        if found[1]:
            raise InputError(
                f"{place}:{line(found.start())}: this is binary data, or text in an unknown encoding; "
                "save it as UTF-8"
            )
    stray = re.search("[\\udc80-\\udcff]", text)
    legacy = {
        0xDC00 + byte: bytes([byte]).decode("cp1252", "ignore") or chr(byte) for byte in range(128, 256)
    }
    return text.translate(legacy), line(stray.start() if stray else 0)
