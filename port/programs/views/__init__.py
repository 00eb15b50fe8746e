"""A run of THERMOS or PORTP in forms that the originals lacked: JSON, a table and plots."""
