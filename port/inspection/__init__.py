"""What was understood of an input, for `wxport inspect`."""
