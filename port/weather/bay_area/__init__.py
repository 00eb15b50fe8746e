"""The files of MWBART009 and BART."""
