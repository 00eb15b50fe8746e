"""What the originals did not have: checked decks, today's files as tapes, and typed results."""
