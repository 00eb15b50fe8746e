"""The BART experiment (NWS WR-146, section II) for any network: a reconstruction."""
