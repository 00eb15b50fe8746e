"""The whole of `wxport reproduce`, beside importing numpy."""

import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from common import WXPORT, compile_package, process_cost, show

ROUNDS = 5
MOST = 30

compile_package()
commands = [[sys.executable, "-c", "import numpy"], [*WXPORT, "reproduce"]]
with TemporaryDirectory() as name:
    times = [[process_cost(each, Path(name)).seconds for each in commands] for _ in range(ROUNDS)]
numpy, reproduce = (min(column) for column in zip(*times, strict=True))
ratio = reproduce / numpy
show(
    "wxport reproduce, as a multiple of importing numpy",
    [
        ["numpy, s", "reproduce, s", "ratio", "limit"],
        [f"{numpy:.3f}", f"{reproduce:.2f}", f"{ratio:.1f}", MOST],
    ],
    left=0,
)
sys.exit(1 if ratio > MOST else 0)
