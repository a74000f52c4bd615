"""The benchmark suite, the experiments, and their tables and plots."""
