"""Rebuilding a circuit from its phase polynomial, one stage between H gates at a time.

`stages` finds the terms, `sharing` gives each to a stage, `layering` reaches them with few CNOTs
in as few T layers as `partition` allows, and `rebuild` joins the stages. `graysynth` stands in for
`layering` where T-depth does not matter.
"""
