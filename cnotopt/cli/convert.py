"""`cnotopt convert`: the same circuit in another format."""

from pathlib import Path

import click

from cnotopt.cli.common.options import FILE
from cnotopt.errors import InputError
from cnotopt.formats.atomic import check_writable, write_atomically
from cnotopt.formats.files import FORMATS, dumps, load_with_format, output_format
from cnotopt.formats.text import source_name


@click.command()
@click.argument("source", metavar="IN", type=FILE)
@click.option(
    "-o",
    "--output",
    type=FILE,
    default="-",
    metavar="OUT",
    help="Where to write. A name that ends in .qc or .qasm sets the format.  [default: stdout]",
)
@click.option(
    "--to",
    type=click.Choice(FORMATS),
    help="The format to write.  [default: that of OUT's name, or else that of IN]",
)
def convert(source: Path, output: Path, to: str | None) -> None:
    """Convert between .qc, .tfc (read only) and OpenQASM 2.

    Subcircuits and gate definitions are inlined. Whatever the target format cannot say is an
    error. IN may be "-" for stdin.

    \b
    Examples:
      cnotopt convert in.qc -o out.qasm
      cnotopt convert in.tfc -o out.qc
      cnotopt convert --to qc - < in.qasm
    """
    check_writable(output)
    circuit, format = load_with_format(source)
    target = to or output_format(output, default=format)
    try:
        text = dumps(circuit, target)
    except InputError as error:
        raise InputError(f"{source_name(source)}: {error}") from None
    write_atomically(output, text)
