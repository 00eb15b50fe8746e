"""Rewrites golden/recorded/records.json from the port as it is now. Read the change first."""

import json
import warnings

from port.archive.records import RECORDS, record
from port.archive.runs import attempt, runs
from port.core.errors import InputError
from port.core.notices import InputWarning

warnings.simplefilter("ignore", InputWarning)  # the records hold them
records = {}
for run in runs():
    outcome = attempt(run.result)
    if outcome.error and not isinstance(outcome.error, InputError):
        raise outcome.error
    records[run.name] = record(run, outcome)
RECORDS.write_text(json.dumps(records, indent=1) + "\n", encoding="utf-8")
