"""One module for each format, with `write(run, path)`."""
