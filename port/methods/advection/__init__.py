"""The advection nowcast of AFGL-TR-88-0216: a reconstruction."""
