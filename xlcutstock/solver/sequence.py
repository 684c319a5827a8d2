from xlcutstock.model.pattern import Pattern
from xlcutstock.model.settings import Settings


def sequenced(patterns: tuple[Pattern, ...], settings: Settings) -> tuple[Pattern, ...]:
    """Longest runs first."""
    return tuple(sorted(patterns, key=lambda pattern: -pattern.repeat))
