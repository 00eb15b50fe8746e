"""The 1973 study again, from a user's own copy of its weather."""
