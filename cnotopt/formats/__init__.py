"""Text to and from circuits, matrices and tables."""
