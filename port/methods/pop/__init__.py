"""Probability of precipitation by the perfect prog method (NWS TDL-39): a reconstruction."""
