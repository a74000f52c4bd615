"""Counts on the published circuits. The searches are seeded, so these are exact, not timed."""

import csv
from statistics import mean

import pytest

import cnotopt
from cnotopt.pipeline.stages import after_graysynth, after_tpar

pytestmark = pytest.mark.filterwarnings("ignore::cnotopt.InputWarning")


@pytest.fixture(scope="module")
def rows(data_dir):
    """The circuits of up to 1,000 CNOTs, with their published figures."""
    tables = [
        {row["circuit"]: row for row in csv.DictReader((data_dir / name).read_text().splitlines())}
        for name in ("published.csv", "reference.csv")
    ]
    merged = [tables[0][name] | row for name, row in tables[1].items()]
    numbers = [{key: int(x) if x.isdigit() else x for key, x in row.items()} for row in merged]
    return [row for row in numbers if row["tpar_cnot"] <= 1000]


@pytest.fixture(scope="module")
def load(data_dir):
    return lambda folder, row: cnotopt.load(data_dir / folder / f"{row['circuit']}.qc")


def test_costs_are_the_published_ones(rows, load):
    for row in rows:
        published = tuple(row[f"tpar_{name}"] for name in cnotopt.Costs._fields)
        assert cnotopt.costs(load("tpar", row)) == published


def test_blocks_match_the_paper(rows, load):
    for row in rows:
        result = cnotopt.optimize(load("tpar", row), blocks_only=True, permute=True)
        assert result.after.cnot <= row["paper_cnot"], row["circuit"]
        assert result.blocks == row["paper_blocks"]


def test_the_fast_search_beats_the_paper_by_far(rows, load):
    results = [cnotopt.optimize(load("tpar", row), effort="fast") for row in rows]
    assert mean(result.after.cnot / result.before.cnot for result in results) < 0.42
    assert mean(result.after.depth / result.before.depth for result in results) < 0.52


def test_the_tpar_stage_matches_tpar(rows, load):
    found = [(row, cnotopt.costs(after_tpar(load("feynman", row)))) for row in rows]
    assert all(costs.t_count <= row["merged_t_count"] for row, costs in found)
    assert mean(costs.t_depth / row["tpar_t_depth"] for row, costs in found) <= 1


def test_graysynth_matches_the_published_column(rows, load):
    found = [(row, cnotopt.costs(after_graysynth(load("tpar", row)))) for row in rows]
    assert mean(costs.cnot / row["graysynth_cnot"] for row, costs in found) <= 1.05
