"""The options that the measuring scripts share."""

from pathlib import Path

import click

from benchmarks.stored import RESULTS

FOLDER = click.Path(file_okay=False, path_type=Path)

data_option = click.option(
    "--data", type=FOLDER, envvar="CNOTOPT_DATA", show_envvar=True, required=True
)
results_option = click.option(
    "--results", type=FOLDER, default=RESULTS, help="Store the CSV files here instead."
)
only_option = click.option(
    "--only", multiple=True, metavar="CIRCUIT", help="A sample. It needs --results."
)


def refuse_to_store_a_sample(only: tuple[str, ...], results: Path) -> None:
    """Raise a usage error if a few circuits would replace the stored results of all."""
    if only and results.resolve() == RESULTS.resolve():
        raise click.UsageError("a sample is no result to store: give --only with --results DIR")
