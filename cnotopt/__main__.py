"""`python -m cnotopt` is the same as `cnotopt`."""

from cnotopt.cli.main import main

if __name__ == "__main__":
    main(prog_name="cnotopt")
