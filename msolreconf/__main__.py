"""python -m msolreconf"""

import sys

from msolreconf.cli import main

sys.exit(main())
