"""Files, text and plots out."""
