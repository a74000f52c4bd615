"""Measures `optimize` and its peers, and stores a CSV file for each section.

A PART is a section, such as `tpar`, or one row of it, such as `tpar:fast`. With none, all run.
A row is stored once it is complete, and replaces that row alone.
"""

import time
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import click

from benchmarks.measure import Conditions, measure, package_of
from benchmarks.options import (
    FOLDER,
    data_option,
    only_option,
    refuse_to_store_a_sample,
    results_option,
)
from benchmarks.sections import SECTIONS, WHOLE_SECTIONS, Case, Section, cases_of
from benchmarks.stored import read_runs, store_runs
from benchmarks.summaries import summary_of
from cnotopt.cli.common.options import jobs_option
from cnotopt.errors import InputError
from cnotopt.runtime.extras import require
from cnotopt.tables.writers import render

_PARAMETERS = (
    click.argument("parts", nargs=-1, metavar="[PART]..."),
    data_option,
    results_option,
    click.option("--keep", type=FOLDER, help="Write the circuits to DIRECTORY/SECTION/ROW."),
    only_option,
    click.option("--peer-time-limit", default=300.0, help="Seconds a circuit.", show_default=True),
    jobs_option,
)


def command_for(sections: Mapping[str, Section], about: str | None) -> click.Command:
    """The script that measures these sections."""

    def measure_parts(parts: tuple[str, ...], **settings: Any) -> None:
        _measure_parts(parts or tuple(sections), **settings)

    for parameter in reversed(_PARAMETERS):
        measure_parts = parameter(measure_parts)
    listed = "\n".join(f"{name}: {', '.join(each.setups)}" for name, each in sections.items())
    return click.command(help=about, epilog=f"\b\n{listed}")(measure_parts)


def _measure_parts(
    parts: tuple[str, ...],
    data: Path,
    results: Path,
    keep: Path | None,
    only: tuple[str, ...],
    peer_time_limit: float,
    jobs: int | None,
) -> None:
    refuse_to_store_a_sample(only, results)
    try:
        chosen = _chosen(parts)
        cases = {name: _sample(cases_of(SECTIONS[name], data), only) for name in chosen}
    except InputError as error:
        raise click.UsageError(str(error)) from None
    results.mkdir(parents=True, exist_ok=True)
    failed = []
    for name, rows in chosen.items():
        conditions = Conditions(jobs, peer_time_limit, keep and keep / name)
        failed += _run_section(name, rows, cases[name], conditions, results / f"{name}.csv")
        click.echo(render("table", summary_of(name, read_runs(results / f"{name}.csv"))))
    if failed:
        raise click.ClickException(f"cnotopt failed on {', '.join(failed)}")


def _chosen(parts: tuple[str, ...]) -> dict[str, list[str]]:
    """The rows to run in each section. The yardstick comes first, so times share one run."""
    chosen: dict[str, list[str]] = {}
    for part in parts:
        name, _, row = part.partition(":")
        if name not in SECTIONS or (row and row not in SECTIONS[name].setups):
            raise InputError(f"there is no part {part!r}: --help lists them")
        setups, yardstick = SECTIONS[name].setups, SECTIONS[name].yardstick
        rows = chosen.setdefault(name, [yardstick] if yardstick in setups else [])
        rows += [each for each in ([row] if row else setups) if each not in rows]
        for each in rows:
            require(package_of(setups[each]), "peers", f"{name}:{each}")
    return chosen


def _sample(cases: list[Case], only: tuple[str, ...]) -> list[Case]:
    sample = [case for case in cases if not only or case.path.name.partition(".")[0] in only]
    if not sample:
        raise InputError(f"{cases[0].path.parent} has none of {', '.join(only)}")
    return sample


def _run_section(
    name: str, rows: list[str], cases: list[Case], conditions: Conditions, path: Path
) -> list[str]:
    """Run and store each row, and name our own runs that failed."""
    section, failed, yardstick = SECTIONS[name], [], {}
    for row in rows:
        setup, runs, start = section.setups[row], [], time.perf_counter()
        own = conditions._replace(keep=conditions.keep and conditions.keep / row)
        for run in measure(setup, cases, own):
            circuit = run["circuit"]
            if row == section.yardstick:
                yardstick[circuit] = {
                    f"yardstick_{key}": run.get(key, "") for key in section.beside
                }
            if not setup.peer and run["outcome"] != "equal":
                failed.append(f"{name}:{row} {circuit}")
            runs.append({"setup": row, **run, **yardstick.get(circuit, {})})
            cnots = f"{run['cnot_before']} -> {run.get('cnot_after', '?')} CNOTs"
            at = f"{time.perf_counter() - start:.0f} s"
            click.echo(f"{name}:{row} {circuit}: {run['outcome']}, {cnots}, at {at}", err=True)
        store_runs(path, row, runs)
    return failed


main = command_for(WHOLE_SECTIONS, __doc__)

if __name__ == "__main__":
    main()
