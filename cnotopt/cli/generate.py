"""`cnotopt generate`: benchmark circuits of any size."""

import click

from cnotopt.cli.common.destinations import destinations, output_option


@click.command()
@click.argument("names", nargs=-1, required=True, metavar="NAME...")
@output_option
def generate(names: tuple[str, ...], output: str) -> None:
    """Build benchmark circuits of any size.

    \b
    A NAME is one of these, with a size for N:
      tof_N, barenco_tof_N    NOT with N controls, on clean or borrowed ancillas
      gf2^N_mult              multiplication in GF(2^N)
      vbe_adder_N, rc_adder_N, takahashi_adder_N    addition of N bits

    \b
    Examples:
      cnotopt generate 'gf2^16_mult' -o mult.qc
      cnotopt generate tof_5 rc_adder_8 -o circuits
    """
    from cnotopt.bench import generators
    from cnotopt.formats.files import dump

    circuits = {f"{name}.qc": generators.generate(name) for name in names}
    for circuit, path in zip(circuits.values(), destinations(output, list(circuits)), strict=True):
        dump(circuit, path)
