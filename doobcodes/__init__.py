"""Perfect codes in Doob graphs: construct, search and certify. See docs/reference.md.

The public names are listed in `__init__.pyi`. Each loads on first use, which keeps `doob --help`
quick.
"""

import lazy_loader

from doobcodes._shadowing import check_not_shadowed

__version__ = "0.2.0"

check_not_shadowed()
__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
