"""Every figure that has a check, by its name."""

from port.archive import (
    advection_checks,
    bart_checks,
    bart_table_checks,
    pop_checks,
    program_checks,
    significance_checks,
    sweep_checks,
    tape_checks,
)
from port.archive.check import Check

CHECKS: dict[str, Check] = (
    sweep_checks.CHECKS
    | tape_checks.CHECKS
    | significance_checks.CHECKS
    | program_checks.CHECKS
    | bart_checks.CHECKS
    | bart_table_checks.CHECKS
    | pop_checks.CHECKS
    | advection_checks.CHECKS
)
