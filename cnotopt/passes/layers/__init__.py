"""Rebuilding a circuit from its phase polynomial, one stage between H gates at a time.

`stages` finds the terms, `partition` says how few T layers can hold them, `beam` reaches a layer's
terms with few CNOTs, and `rebuild` puts those together. `graysynth` ignores T-depth instead.
"""
