"""Simulated annealing of a circuit, a few wires and gates at a time.

A rotation needs its axis on some wire at some moment, and nothing more. So a window of the circuit
can be replaced by any two-wire gates that make the same Clifford and pass through its axes.
A CNOT that leads out of the window counts as one more axis.

`front` holds the circuit, `window` picks a part of it, `search` finds other gates with the help of
`tables`, `layout` writes them as CNOTs, `replacement` prices them and puts them in, `sweep` repeats
that, and `cooling` runs the sweeps on all cores. Signs are left out throughout.
"""
