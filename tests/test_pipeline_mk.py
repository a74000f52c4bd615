import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

MAKEFILE = Path(__file__).parents[1] / "pipeline.mk"
CIRCUIT = ".v a b c\n.i a b c\nBEGIN\nZ a b c\nEND\n"
NAMES = ["gf2^4_mult.qc", "it's_$HOME&`x`.qc"]


@pytest.fixture
def make(tmp_path, monkeypatch):
    """Runs the pipeline on the folder in/, which starts with one circuit."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("MAKEFLAGS", raising=False)
    Path("in").mkdir()
    Path("in", NAMES[0]).write_text(CIRCUIT)

    def run(*arguments):
        settings = ["CIRCUITS=in", "OUT=out", "OPTIONS=--effort fast"]
        command = ["make", "-f", MAKEFILE, f"CNOTOPT='{sys.executable}' -m cnotopt", *settings]
        return subprocess.run([*command, *arguments], capture_output=True, text=True)

    return run


def program(body):
    Path("my tpar").write_text(f"#!/bin/sh\n{body}\n")
    Path("my tpar").chmod(0o755)
    return "TPAR=./my tpar"


def planned(make, *arguments):
    """The cnotopt commands that a run would make."""
    return sorted(re.findall(r"-m cnotopt (?:-q )?(\w+)", make("-n", *arguments).stdout))


def test_a_folder_becomes_a_table_and_only_what_changes_is_redone(make):
    Path("in", NAMES[1]).write_text(CIRCUIT)
    run = make("-j", "2")
    assert run.returncode == 0, run.stderr
    for name in NAMES:
        assert Path("out/verified", f"{name}.txt").read_text().startswith("equal")
        assert f"out/optimized/{name}" in Path("out/table.txt").read_text()
    assert not list(Path("out").rglob(".*"))

    assert planned(make) == []
    assert planned(make, "FORMAT=csv") == ["stats"]
    assert planned(make, "OPTIONS=--seed 1") == ["optimize"] * 2 + ["stats"] + ["verify"] * 2
    assert planned(make, program("cat")).count("tpar") == 2
    later = Path("out/table.txt").stat().st_mtime + 0.01
    os.utime(Path("in", NAMES[1]), (later, later))
    assert planned(make) == ["optimize", "stats", "tpar", "verify"]
    Path("in", NAMES[1]).unlink()
    assert planned(make) == ["stats"]


def test_a_wrong_outside_tpar_gets_a_warning(make):
    run = make(program("sed 's/Z a b c/T a/'"))
    assert run.returncode == 0
    assert "is not the same unitary" in run.stderr
    assert "tpar" in planned(make, program("cat"))


def test_an_error_line_stops_the_pipeline_and_leaves_no_target(make):
    run = make(program("echo 'ERROR: parsing circuit'; cat"))
    assert run.returncode != 0 and "ERROR: parsing circuit" in run.stderr
    assert not list(Path("out/tpar").iterdir())


@pytest.mark.parametrize("name", ["two words.qc", "a:b.qc", "50%.qc", "a;b.qc", "#1.qc", "a[1].qc"])
def test_a_name_that_make_cannot_take_is_refused(make, name):
    Path("in", name).write_text(CIRCUIT)
    run = make()
    assert run.returncode != 0 and f"Rename in/{name}" in run.stderr


def test_an_empty_folder_is_refused(make):
    assert "no .qc or .qasm files" in make("CIRCUITS=.").stderr
