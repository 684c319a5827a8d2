"""The fourth step: what rows mean only together, or with the stock and the settings."""
