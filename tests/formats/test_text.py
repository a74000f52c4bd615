import gzip

import pytest

from cnotopt import InputError, InputWarning, load, loads
from tests.formats.support import qasm, qc

TEXTS = [qc("tof é b", "# © Zoë / .v é b"), qasm("cx q[0], q[1];", "// © Zoë\nqreg q[2];")]


@pytest.mark.parametrize("text", TEXTS, ids=["qc", "qasm"])
@pytest.mark.parametrize("mark", ["", "\ufeff"], ids=["bare", "marked"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16-le", "utf-16-be"])
@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
def test_encodings_and_line_ends_do_not_matter(tmp_path, text, mark, encoding, newline):
    path = tmp_path / "a name with spaces.txt"
    path.write_bytes((mark + text.rstrip().replace("\n", newline)).encode(encoding))
    assert load(path) == loads(text)


def test_utf_32_is_not_taken_for_utf_16():
    assert loads(TEXTS[0].encode("utf-32")) == loads(TEXTS[0])


def test_a_legacy_code_page_is_read_with_a_warning():
    with pytest.warns(InputWarning, match=":1: byte 0xa9 .* Windows-1252"):
        assert loads(TEXTS[0].encode("cp1252")) == loads(TEXTS[0])


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (gzip.compress(b".v a"), "is a gzip file"),
        (b".v a\n\0\0\0", "zero bytes"),
        (b".v a\n#\x81", ":2: byte 0x81 is not UTF-8"),
        (".v a".encode("utf-16")[:-1], "is not UTF-16"),
    ],
    ids=["gzip", "zeros", "no code page", "cut UTF-16"],
)
def test_bytes_that_are_not_text(data, message):
    with pytest.raises(InputError, match=message):
        loads(data)


def test_a_missing_file_and_a_folder(tmp_path):
    with pytest.raises(InputError, match=r"gone\.qc: no such file"):
        load(tmp_path / "gone.qc")
    with pytest.raises(InputError, match="is a folder"):
        load(tmp_path)
