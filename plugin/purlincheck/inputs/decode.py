"""The text of a file that a person saved, in whatever encoding their editor chose."""

import codecs
import os
import re
import unicodedata
from pathlib import Path
from typing import NamedTuple

from purlincheck.errors import InputError

MAX_BYTES = 20_000_000  # a project file with an override for each of 50,000 members has 5 MB

# UTF-32 comes first, as its little-endian mark begins with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_STRAY_BYTE = re.compile("[\udc80-\udcff]")  # as "surrogateescape" keeps one
_END_OF_FILE = "\x1a"  # DOS tools append it


class Text(NamedTuple):
    text: str
    guessed: bool  # some bytes are no Unicode, and were read as Windows-1252


def read_text(path: Path, what: str, max_bytes: int = MAX_BYTES) -> Text:
    """The file's text with Unix line ends. `what` names its kind in messages."""
    try:
        with path.open("rb") as file:
            # Asking for max_bytes would reserve them all. A pipe has no size.
            data = file.read(min(path.stat().st_size or MAX_BYTES, max_bytes) + 1)
    except FileNotFoundError:
        raise InputError(f"{path}: there is no such {what}. Check the path.") from None
    except OSError as error:
        folder = os.path.isdir(path)  # noqa: PTH112, Path.is_dir may raise
        cause = "it is a folder" if folder else error.strerror
        raise InputError(f"{path}: the {what} cannot be read: {cause}. Check the path.") from None
    if len(data) > max_bytes:
        limit = max_bytes // 1_000_000
        raise InputError(f"{path}: at over {limit} MB this is no {what}. Check the path.")
    try:
        text = _decode(data)
    except UnicodeDecodeError:
        text = "\0"
    if "\0" in text:
        raise InputError(f"{path}: this {what} is not text. Save it as plain text in UTF-8.")
    text = text.lstrip("\ufeff").rstrip(_END_OF_FILE).replace("\r\n", "\n").replace("\r", "\n")
    text, strays = _STRAY_BYTE.subn(_windows_1252, text)
    return Text(unicodedata.normalize("NFC", text), guessed=strays > 0)


def _decode(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return data.decode(encoding)
    # Latin text in UTF-16 has a zero in every other byte.
    if data.count(0) > len(data) / 4:
        return data.decode("utf-16-le" if data[1::2].count(0) > data[::2].count(0) else "utf-16-be")
    return data.decode("utf-8", errors="surrogateescape")


def _windows_1252(stray: re.Match[str]) -> str:
    return stray[0].encode(errors="surrogateescape").decode("cp1252", errors="replace")
