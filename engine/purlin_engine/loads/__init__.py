"""Actions on a roof, their share on one line, and their combinations."""
