"""One table of hourly observations, from any of the formats that docs/formats.md lists."""
