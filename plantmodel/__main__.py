"""`python -m plantmodel`."""

import sys

from plantmodel.cli import main

if __name__ == "__main__":
    sys.exit(main())
