"""From a circuit to a cheaper one: one file or folder a pass."""
