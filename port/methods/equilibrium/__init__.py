"""Equilibrium water temperature from hourly weather, solved soundly."""
