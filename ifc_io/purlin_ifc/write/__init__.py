"""Property sets and BCF topics."""
