"""Readers of an island's demand, sun and wind."""
