"""`python -m doobcodes` is the `doob` command."""

import sys

from doobcodes.cli.main import main

sys.exit(main())
