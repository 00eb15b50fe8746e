"""What was understood of an input, for `inspect_file`."""
