import csv
import time

import pytest
from click.testing import CliRunner

import cnotopt
from benchmarks import peers, tradeoff_figure
from benchmarks.peer_tools import TOOLS, Tool, run_tool
from cnotopt.bench.generators import generate
from cnotopt.runtime.clock import CLOCK


def run_peers(folder, *arguments):
    saved = folder / "runs.csv"
    run = CliRunner().invoke(peers.main, [str(folder), "-o", str(saved), *arguments])
    assert run.exit_code == 0, run.output
    with saved.open() as stream:
        return run.stdout, list(csv.DictReader(stream))


def test_a_peer_and_we_are_measured_alike_and_drawn(tmp_path, data_dir):
    (tmp_path / "any_name.qc").write_bytes((data_dir / "tpar" / "tof_3.qc").read_bytes())
    _, rows = run_peers(tmp_path, "--tool", "pyzx-basic", "--tool", "cnotopt-fast")
    for row in rows:
        assert (row["outcome"], row["cnot_before"]) == ("equal", "35")
    results = tradeoff_figure.read_results(tmp_path / "runs.csv")
    ratio = tradeoff_figure.mean_ratio(results["cnotopt-fast"], ["tof_3"], "cnot")
    assert ratio == pytest.approx(int(rows[1]["cnot_after"]) / 35)
    figure = tmp_path / "figure.png"
    CliRunner().invoke(tradeoff_figure.main, [str(tmp_path / "runs.csv"), str(figure)])
    assert figure.read_bytes().startswith(b"\x89PNG")


def test_a_peer_that_overruns_is_reported(tmp_path):
    cnotopt.dump(generate("gf2^8_mult"), tmp_path / "slow.qc")
    table, (row,) = run_peers(tmp_path, "--tool", "pyzx-basic", "--peer-time-limit", "0")
    assert (row["outcome"], row["cnot_after"]) == ("over 0 s", "")
    assert "pyzx-basic on slow: over 0 s" in table


def test_a_run_that_compiled_is_repeated(monkeypatch):
    runs = []

    def optimize(text):
        runs.append(text)
        if len(runs) == 1:
            with CLOCK.paused():
                time.sleep(0.02)
        return f"run {len(runs)}"

    monkeypatch.setitem(TOOLS, "cold", lambda: Tool(str, optimize, str))
    assert run_tool("cold", "")[0] == "run 2"
