from pathlib import Path

import pytest

import cnotopt


def program(body):
    path = Path("my tpar").resolve()
    path.write_text(f"#!/bin/sh\n{body}\n")
    path.chmod(0o755)
    return f"--program '{path}'"


def test_our_stage_reaches_the_published_t_costs(cli):
    cli("generate tof_4 -o tof.qc")
    assert cli("tpar tof.qc -o out.qc").exit_code == 0
    costs = cnotopt.costs(cnotopt.load("out.qc"))
    assert costs.t_count <= 23 and costs.t_depth <= 9
    assert cli("verify tof.qc out.qc").exit_code == 0


def test_another_program_gets_its_flags_and_no_warning_when_it_is_right(cli):
    run = cli(f"""tpar in.qc {program('test "$1" = -log && grep -v "^#"')} --program-flag=-log""")
    assert (run.exit_code, run.stderr) == (0, "")
    assert cnotopt.loads(run.stdout) == cnotopt.load("in.qc")


def test_an_output_that_is_not_the_input_gets_a_warning(cli):
    run = cli(f"""-q tpar in.qc -o out.qc {program("grep -v '^T '")}""")
    assert run.exit_code == 0 and Path("out.qc").exists()
    assert run.stderr.startswith("warning: in.qc") and "is not the same" in run.stderr


@pytest.mark.parametrize(
    ("body", "message"),
    [
        ("echo 'ERROR: parsing circuit'; cat", "ERROR: parsing circuit"),
        ("cat; echo 'ERROR: no such qubit' >&2", "ERROR: no such qubit"),
        ("cat; exit 3", "exit code 3"),
        ("true", "did not print a circuit"),
    ],
)
def test_a_failure_of_the_program_writes_nothing(cli, body, message):
    run = cli(f"tpar in.qc -o out.qc {program(body)}")
    assert run.exit_code == 2 and message in run.stderr
    assert not Path("out.qc").exists()


def test_a_missing_program_is_named(cli):
    assert "./nowhere: no such program" in cli("tpar in.qc --program ./nowhere").stderr
