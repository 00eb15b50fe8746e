"""Where fixtures/ and golden/ are: inside the installed package, or beside it in a checkout."""

from pathlib import Path

_PACKAGE = Path(__file__).parents[1]
_ROOT = _PACKAGE if (_PACKAGE / "golden").is_dir() else _PACKAGE.parent

FIXTURES = _ROOT / "fixtures"
GOLDEN = _ROOT / "golden"
