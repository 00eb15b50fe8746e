"""The subroutines, each file named for the FORTRAN routine that it ports."""
