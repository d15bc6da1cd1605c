"""Sample models, and the code that builds them. `python -m samples` rewrites the files."""
