from pathlib import Path

COMMITTED = sorted((Path(__file__).parents[2] / "benchmarks/feynman/circuits").glob("*.qc"))


def test_the_committed_circuits_are_what_the_generators_build(cli):
    assert cli(f"generate {' '.join(path.stem for path in COMMITTED)} -o made").exit_code == 0
    assert len(COMMITTED) > 1
    for path in COMMITTED:
        assert Path("made", path.name).read_text() == path.read_text()


def test_one_bad_name_writes_nothing(cli):
    run = cli("generate tof_3 tof_x -o made")
    assert run.exit_code == 2
    assert not Path("made").exists()
