import json
from pathlib import Path

import pytest


def by_method(rows, size):
    return {row["method"]: row[str(size)] for row in rows}


def test_worst_case_beats_pmh_and_depends_on_the_seed_alone(cli):
    line = "experiment worst-case --sizes 12 --samples 2 --format json"
    first, again, other = (cli(f"{line} --seed {seed}").stdout for seed in (1, 1, 2))
    assert first == again != other
    assert all(
        0.3 < ratio < 1 for ratio in by_method(json.loads(first)["eliminations"], 12).values()
    )


def test_close_to_optimal_shows_where_descents_win_and_lose(cli):
    result = cli("experiment close-to-optimal --sizes 20,900 --samples 1 --format json")
    rows = json.loads(result.stdout)["cost_functions"]
    assert by_method(rows, 20)["greedy H_sum"] <= 20
    assert by_method(rows, 900)["greedy h_sum"] > 2 * by_method(rows, 900)["syndrome-isd"]


def test_timing_has_the_published_figures_and_a_plot(cli):
    result = cli("experiment timing --sizes 10,20 --samples 1 --format json --plot t.svg")
    assert by_method(json.loads(result.stdout), 10)["pmh, published"] == 0.00015
    assert "<svg" in Path("t.svg").read_text()


@pytest.mark.parametrize("flags", ["--sizes 1", "--sizes ten", "--sizes 99999", "--plot t.txt"])
def test_bad_options_are_refused_before_any_work(cli, flags):
    assert cli(f"experiment timing {flags}").exit_code == 2
