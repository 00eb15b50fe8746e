"""Files in and out: the Weather Bureau tape layouts and the formats of today."""
