"""Scripts that measure cnotopt. Run them from the top folder: `python -m benchmarks.NAME`."""
