import os
import subprocess
import sys

SCRIPT = """
import numpy as np
from cnotopt.gf2.inverse import inverse
print(inverse(np.array([[1, 1], [0, 1]], dtype=np.uint8)).tolist())
"""


def start(cache):
    environment = os.environ | {"CNOTOPT_CACHE": str(cache)}
    return subprocess.Popen(
        [sys.executable, "-c", SCRIPT],
        env=environment,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
    )


def test_parallel_first_runs_share_one_announced_compile(tmp_path):
    outputs = [process.communicate() for process in [start(tmp_path), start(tmp_path)]]
    assert [out for out, _ in outputs] == ["[[1, 1], [0, 1]]\n"] * 2
    assert any("Compiling" in err for _, err in outputs)
    assert start(tmp_path).communicate() == ("[[1, 1], [0, 1]]\n", "")


def test_a_cache_that_cannot_be_written_is_done_without(tmp_path):
    (tmp_path / "file").touch()
    assert start(tmp_path / "file" / "cache").communicate()[0] == "[[1, 1], [0, 1]]\n"


def test_a_damaged_cache_is_compiled_again(tmp_path):
    start(tmp_path).communicate()
    (code,) = tmp_path.rglob("*.nbc")
    code.write_bytes(code.read_bytes()[:100])
    assert start(tmp_path).communicate()[0] == "[[1, 1], [0, 1]]\n"
    assert start(tmp_path).communicate() == ("[[1, 1], [0, 1]]\n", "")
