"""Growth curves, and what plastic growth does to populations."""

from growthdash.runtime import kernels as _kernels

__version__ = "0.1.0"

_kernels.choose_folder()
