"""Gates, circuits, their costs and the proof that two are equal."""
