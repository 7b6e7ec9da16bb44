"""Growth curves, and what plastic growth does to populations."""

from growthdash.runtime import settings as _settings

__version__ = "0.1.0"

_settings.choose_kernel_folder()
