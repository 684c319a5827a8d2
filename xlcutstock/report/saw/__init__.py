"""A plan as the operator works through it: bar by bar, piece by piece, and in their language."""
