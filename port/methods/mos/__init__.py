"""Three-hour MOS temperature guidance (TDL Office Note 78-2): a reconstruction."""
