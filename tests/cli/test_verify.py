from pathlib import Path

import pytest


@pytest.mark.parametrize(
    ("gates", "others", "status", "word"),
    [
        ("T a; T a", "S a", 0, "equal"),
        ("T a; tof a b", "T b; tof a b", 1, "different"),
        ("measure a; T b", "T a; measure b", 3, "undecided"),
    ],
)
def test_each_verdict_has_its_exit_code(cli, gates, others, status, word):
    Path("a.qc").write_text(f".v a b\nBEGIN\n{gates}\nEND\n")
    run = cli("verify a.qc -", stdin=f".v a b\nBEGIN\n{others}\nEND\n")
    assert run.exit_code == status
    assert run.stdout.startswith(word)


@pytest.mark.parametrize("line", ["verify in.qc missing.qc", "verify - -"])
def test_bad_input_is_not_mistaken_for_a_difference(cli, line):
    assert cli(line).exit_code == 2
