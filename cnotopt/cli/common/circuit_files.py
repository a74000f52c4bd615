"""A circuit on its way from one file to another."""

from typing import NamedTuple

from cnotopt.circuit.circuit import Circuit
from cnotopt.errors import InputError
from cnotopt.formats.atomic import check_writable
from cnotopt.formats.detection import Format
from cnotopt.formats.files import check_expressible, dump, load_with_format, output_format
from cnotopt.formats.text import FilePath, source_name


class Task(NamedTuple):
    """An input that was read, and an output that is known to be writable."""

    name: str
    circuit: Circuit
    destination: str
    format: Format

    def write(self, result: Circuit) -> None:
        """Write what became of the circuit."""
        dump(result, self.destination, self.format)


def read_task(source: FilePath, destination: str, format: Format | None = None) -> Task:
    """Read and check everything before any long work.

    The output has the format given, or else that of its name's ending, or else the input's.
    """
    name, (circuit, found) = source_name(source), load_with_format(source)
    format = format or output_format(destination, found)
    check_writable(destination)
    try:
        check_expressible(circuit, format)
    except InputError as error:
        raise InputError(f"{name}: {error}") from None
    return Task(name, circuit, destination, format)
