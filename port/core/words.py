"""Small pieces of the sentences in errors and notices."""

from collections.abc import Iterable


def suggestion(word: str, known: Iterable[str]) -> str:
    """Return '; did you mean X?' for the known word nearest to `word`, or '' if none is near."""
    from difflib import get_close_matches  # which a sound run starts sooner without

    lookalikes = str.maketrans("ILO", "110")
    by_shape = {name.upper().translate(lookalikes): name for name in known}
    nearest = get_close_matches(word.upper().translate(lookalikes), by_shape, n=1)
    return f"; did you mean {by_shape[nearest[0]]}?" if nearest else ""


def excerpt(text: str, width: int = 30) -> str:
    """Quote a piece of the user's input, short and safe to show on a terminal."""
    return repr(text if len(text) <= width else text[:width] + "...")


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def in_a_list(words: Iterable[str], conjunction: str = "and") -> str:
    """Join one or more words like 'a, b and c'."""
    *others, last = words
    return f"{', '.join(others)} {conjunction} {last}" if others else last
