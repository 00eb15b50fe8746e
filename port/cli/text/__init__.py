"""The layout of what the commands print."""
