"""Gridded model fields."""
