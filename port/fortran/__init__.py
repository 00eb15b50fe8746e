"""What the compiler and the machine supplied: arithmetic, NAMELIST, FORMAT, the printer."""
