"""Simulated annealing over windows of four wires, under a cap on T-depth.

A phase gate needs its parity on some wire at some moment, and nothing more. So any CNOT sequence
that has a window's matrix and passes through its parities can replace it. `zipper` holds the
circuit, `window` picks a part, `route` finds another sequence, `placement` puts the phases on
it, `replacement` prices it and puts it in, `sweep` repeats that, and `cooling` runs the sweeps.
"""
