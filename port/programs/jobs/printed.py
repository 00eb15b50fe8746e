"""What the results of all seven programs have in common."""

from port.core.results import Result
from port.fortran.printer import Listing


class Printed(Result):
    """The base of a result that has a `listing` field."""

    listing: Listing

    @property
    def printout(self) -> Listing:
        """What the program printed, which `print(result.printout)` shows. It equals `listing`."""
        return self.listing
