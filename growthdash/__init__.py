"""Growth curves, and what plastic growth does to populations."""

from growthdash import _aliases
from growthdash.runtime import kernels as _kernels

__version__ = "0.1.0"

_aliases.install()
_kernels.choose_folder()
