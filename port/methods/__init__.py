"""Reconstructions of what the reports describe without a listing, and analyses of new data."""
