"""``python -m yieldlib`` is the ``yieldlib`` command."""

import sys

from yieldlib._cli import main

sys.exit(main())
