"""The .qc format, and .tfc, which is a dialect of it."""
