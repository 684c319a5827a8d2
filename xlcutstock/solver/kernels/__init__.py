"""The hot loops. They are compiled by numba, and run as plain Python where it is missing."""
