"""What every part speaks in: arrays, errors, notices, periods, units, tables and results."""
