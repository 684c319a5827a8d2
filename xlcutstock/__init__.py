"""One-dimensional cutting stock with setup costs."""
