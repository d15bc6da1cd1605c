"""The design methods. Each turns a line and its loading into Check records."""
