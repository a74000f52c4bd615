"""How much the readers take: far above real use, yet bounded in time and memory."""

MOST_BYTES = 256 << 20
MOST_WIRES = 100_000  # and as many classical bits
MOST_GATES = 20_000_000  # after subcircuits, repeats and registers are expanded
MOST_NESTING = 100  # of subcircuits, of gate definitions, and of brackets in an angle
