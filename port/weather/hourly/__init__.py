"""One table of hourly observations, from any of the formats that docs/weather.md lists."""
