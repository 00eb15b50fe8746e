"""A deck as people save it, reduced to the text that a card reader would have passed on."""

import re
from dataclasses import replace

from port.core import limits
from port.core.errors import InputError
from port.reading import EBCDIC, Source, Text, check_count, read_text
from port.reading.decoding import EBCDIC_INTERNATIONAL

_CARD, _BODY = 80, 72

_INVISIBLE = "[\xad\u200b-\u200f\u2060\x1a]"
_SOFT_MINUS = r"(?:(?<=[=,*(\s])|(?<=[\d.][EeDd]))\xad(?=\.?\d)"
_LINE_BREAKS = dict.fromkeys([0x0B, 0x85, 0x2028, 0x2029], "\n")
_PLAIN = {
    **dict.fromkeys([0x0C, 0xA0, *range(0x2000, 0x200B), 0x202F, 0x3000], " "),
    **dict.fromkeys([*range(0x2010, 0x2016), 0x2212], "-"),
    **{wide: chr(wide - 0xFEE0) for wide in range(0xFF01, 0xFF5F)},
}
_IDENTIFICATION = re.compile(r"[A-Za-z0-9 ]*[A-Za-z0-9]")
_UNMISTAKABLE = re.compile(r"(?=.{8}$)(0|[A-Za-z][A-Za-z0-9]* *)[0-9]+")
_CLOSES_A_CASE = re.compile(r"([&$]END|^[^/]*/|[&$] ) *$", re.IGNORECASE)


def read_cards(source: Source) -> Text:
    """The deck's text, line for line, without the sequence numbers of columns 73-80."""
    text = read_text(source, limit=limits.DECK_BYTES)
    text = replace(text, content=text.content.translate(_LINE_BREAKS)).as_cards()
    text = _visible(_in_its_code_page(text))
    check_count(text.name, text.content.count("\n"), limits.DECK_LINES, "lines")
    cards = text.lines()
    if len(cards) == 1 and len(cards[0]) % _CARD == 0:
        blocked = [cards[0][at : at + _CARD] for at in range(0, len(cards[0]), _CARD)]
        if _numbered_length(blocked):
            cards = blocked
    text.check_lines(cards, limits.DECK_LINE_LENGTH)
    length = _numbered_length(cards)
    bodies = [_body(card, length, text, line) for line, card in enumerate(cards, 1)]
    return replace(text, content="\n".join(bodies) + "\n")


def plain(text: str) -> str:
    """`text` with a word processor's blanks, dashes and wide letters made ASCII, same length."""
    return text.translate(_PLAIN)


def _in_its_code_page(text: Text) -> Text:
    """EBCDIC page 500 has its ! where page 037 has a bar, which a deck has only in quotes."""
    if text.encoding != EBCDIC:
        return text
    unquoted = re.sub(r"'[^'\n]*'", "", text.content)
    if "|" not in unquoted or "!" in unquoted.partition("|")[0]:
        return text
    content = text.content.encode(EBCDIC).decode(EBCDIC_INTERNATIONAL)
    message = f"{text.name}: is read as EBCDIC page 500, since in page 037 its ! would be a bar"
    return replace(text, content=content, encoding=EBCDIC_INTERNATIONAL).told(
        "code-page", 1, message
    )


def _visible(text: Text) -> Text:
    """Without the characters that cannot be seen. One of them may stand for a minus sign."""
    if text.content.isascii() and "\x1a" not in text.content:
        return text
    if lost := re.search(r"\x1a(?=\.?\d)", text.content):
        raise InputError(
            f"{text.place(lost.start())}: U+001A stands for a character that was lost in copying, "
            "perhaps a sign; type it again"
        )
    text = text.replaced(_SOFT_MINUS, "-", "soft-hyphen", "is a soft hyphen, read as a minus sign")
    return text.replaced(_INVISIBLE, "", "invisible", "cannot be seen, and is left out")


def _identification(card: str) -> str:
    """Columns 73-80, if the card ends there and they hold only letters, digits and blanks."""
    tail = card[_BODY:].rstrip()
    return tail if len(tail) <= _CARD - _BODY and _IDENTIFICATION.fullmatch(tail) else ""


def _numbered_length(cards: list[str]) -> int:
    """How long the sequence numbers are, or 0. What follows an &END cannot be a value."""
    for card in cards:
        if _identification(card) and _CLOSES_A_CASE.search(card[:_BODY]):
            return len(_identification(card))
    return 0


def _body(card: str, numbered_length: int, text: Text, line: int) -> str:
    tail, body = _identification(card), card[:_BODY]
    if not tail or card.lstrip().startswith(("!", "#")):
        return card
    set_apart = body.endswith("  ")
    if len(tail) == numbered_length or (numbered_length and set_apart):
        return body
    if body[-1] in " ," and _UNMISTAKABLE.fullmatch(tail):
        return body
    far_out = (body + tail).rstrip("0123456789").endswith("   ")
    if far_out and tail.strip().isdigit() and "=" in body and not body.rstrip().endswith("="):
        raise text.error(
            line,
            f"{tail.strip()} in columns 73-80 may be a value or a sequence number; "
            "move it left, delete it, or number every card",
        )
    return card
