"""Project files, calc files and catalogues: from their text to the engine's data."""
