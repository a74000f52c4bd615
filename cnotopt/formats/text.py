"""The one place where a path, stdin or bytes become text."""

import codecs
import os
import sys
import warnings
from contextlib import suppress
from pathlib import Path
from typing import BinaryIO, TypeAlias

from cnotopt.errors import InputError, InputWarning
from cnotopt.formats.limits import MOST_BYTES

FilePath: TypeAlias = str | os.PathLike[str]

# UTF-32 comes first, as its little-endian mark starts with that of UTF-16.
_MARKS = (
    ((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE), "utf-32"),
    ((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE), "utf-16"),
)
_PACKED = {b"\x1f\x8b": "gzip", b"PK\x03\x04": "zip", b"\xfd7zXZ": "xz", b"%PDF-": "PDF"}
_TOO_LARGE = f"is over the limit of {MOST_BYTES >> 20} MiB on file size"


def source_name(path: FilePath) -> str:
    """What messages call this path."""
    return "<stdin>" if os.fspath(path) == "-" else os.fspath(path)


def read_text(path: FilePath) -> str:
    """The text of a file, or of stdin for "-", with plain newlines."""
    return decode(read_bytes(path), source_name(path))


def read_bytes(path: FilePath) -> bytes:
    """The bytes of a file, or of stdin for "-", within the limit on file size."""
    name = source_name(path)
    try:
        if os.fspath(path) == "-":
            return _read_within_limit(sys.stdin.buffer, name)
        with Path(path).open("rb") as stream:
            if os.fstat(stream.fileno()).st_size > MOST_BYTES:
                raise InputError(f"{name} {_TOO_LARGE}")
            return _read_within_limit(stream, name)
    except FileNotFoundError:
        raise InputError(f"{name}: no such file. Check the name and the folder.") from None
    except IsADirectoryError:
        raise InputError(f"{name} is a folder. Name a file in it.") from None
    except OSError as error:
        raise InputError(f"{name}: cannot read it: {error.strerror}") from None


def decode(data: bytes | str, name: str) -> str:
    """Text without a byte order mark and with plain newlines, from UTF-8, UTF-16 or UTF-32."""
    if len(data) > MOST_BYTES:
        raise InputError(f"{name} {_TOO_LARGE}")
    text = data if isinstance(data, str) else _decode_bytes(data, name)
    if "\0" in text:
        raise InputError(f"{name} is not text: it holds zero bytes")
    # Editors of DOS descent end a file with Ctrl-Z.
    return text.lstrip("\ufeff").removesuffix("\x1a").replace("\r\n", "\n").replace("\r", "\n")


def _read_within_limit(stream: BinaryIO, name: str) -> bytes:
    data = bytearray()
    while chunk := stream.read(1 << 20):
        data += chunk
        if len(data) > MOST_BYTES:
            raise InputError(f"{name} {_TOO_LARGE}")
    return bytes(data)


def _decode_bytes(data: bytes, name: str) -> str:
    for start, kind in _PACKED.items():
        if data.startswith(start):
            raise InputError(f"{name} is a {kind} file, not text. Unpack it or save it as text.")
    encoding = _encoding(data)
    try:
        return data.decode(encoding)
    except UnicodeDecodeError as error:
        line = data[: error.start].decode(encoding, "replace").count("\n") + 1
        fault = f"{name}:{line}: byte 0x{data[error.start]:02x} is not {encoding.upper()} text"
    # Syntax is ASCII, so the wrong code page can change only how names and comments look.
    if encoding == "utf-8" and b"\0" not in data and not data.startswith(codecs.BOM_UTF8):
        with suppress(UnicodeDecodeError):
            text = data.decode("cp1252")
            advice = "so the file is read as Windows-1252. If it is not, save it as UTF-8."
            warnings.warn(f"{fault}, {advice}", InputWarning, stacklevel=1)
            return text
    raise InputError(f"{fault}. Save the file as UTF-8.")


def _encoding(data: bytes) -> str:
    for marks, encoding in _MARKS:
        if data.startswith(marks):
            return encoding
    # Without a mark, UTF-16 shows in the zero half of its first character, which is ASCII.
    if len(data) >= 2 and (data[0] == 0) != (data[1] == 0):
        return "utf-16-be" if data[0] == 0 else "utf-16-le"
    return "utf-8"
