"""The published figures: load, compare, report."""
