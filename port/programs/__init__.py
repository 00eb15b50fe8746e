"""The ported programs, a module each, and the subroutines they share."""
