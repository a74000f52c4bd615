"""What every layer runs on: compiled kernels, random numbers, workers and effort."""
