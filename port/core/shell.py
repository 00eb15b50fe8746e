"""Quoting for the commands that messages suggest."""

import re
import shlex
import sys


def shell_word(text: str) -> str | None:
    """Quote `text` as one word for this system's shells, or give None if no way is safe in all."""
    if sys.platform != "win32":
        return shlex.quote(text)
    # Between double quotes cmd.exe still expands %NAME% and !, and PowerShell $ and `.
    # PowerShell also ends them at a curly quote.
    if re.search('%.*%|[!$`"\u201c-\u201e]', text):
        return None
    return text if re.fullmatch(r"[\w.:=%/\\-]+", text) else f'"{text}"'
