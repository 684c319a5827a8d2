"""Grids of cells into a job, and a result into report tables."""
