"""`python -m purlincheck`."""

import sys

from purlincheck.cli import main

if __name__ == "__main__":
    sys.exit(main())
