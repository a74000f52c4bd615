import errno
import os
import stat

import pytest

from cnotopt import InputError
from cnotopt.formats.atomic import check_writable, write_atomically


def test_the_mode_and_a_link_are_kept(tmp_path):
    real, link = tmp_path / "real", tmp_path / "link"
    real.write_text("old")
    real.chmod(0o640)
    link.symlink_to(real)
    write_atomically(link, "né")
    assert link.is_symlink() and real.read_bytes() == "né".encode()
    assert stat.S_IMODE(real.stat().st_mode) == 0o640


def test_a_new_file_gets_the_usual_mode(tmp_path):
    (tmp_path / "usual").touch()
    write_atomically(tmp_path / "new", b"x")
    assert (tmp_path / "new").stat().st_mode == (tmp_path / "usual").stat().st_mode


def test_a_full_disk_leaves_the_old_file_and_no_litter(tmp_path, monkeypatch):
    def full(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    path = tmp_path / "out"
    path.write_text("old")
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(InputError, match="No space left"):
        write_atomically(path, "new")
    assert path.read_text() == "old" and list(tmp_path.iterdir()) == [path]


def test_checking_creates_nothing(tmp_path):
    check_writable(tmp_path / "out")
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("action", [check_writable, lambda path: write_atomically(path, "")])
def test_paths_that_cannot_be_written(tmp_path, action):
    with pytest.raises(InputError, match="folder does not exist"):
        action(tmp_path / "gone" / "out")
    with pytest.raises(InputError, match="it is a folder"):
        action(tmp_path)


def test_a_pipe_is_written_to_and_not_replaced(tmp_path):
    pipe = tmp_path / "pipe"
    os.mkfifo(pipe)
    reader = os.open(pipe, os.O_RDONLY | os.O_NONBLOCK)
    check_writable(pipe)
    write_atomically(pipe, "through")
    assert os.read(reader, 99) == b"through" and pipe.is_fifo()
    os.close(reader)


@pytest.mark.parametrize("name", ["-", "/dev/stdout"])
def test_stdout(name, capsys):
    check_writable(name)
    write_atomically(name, "é")
    assert capsys.readouterr().out == "é"
