"""Shortening a finished CNOT circuit by annealing small windows of it."""
