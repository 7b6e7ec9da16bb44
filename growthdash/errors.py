"""The errors that users see."""


class InputError(ValueError):
    """Input that cannot be used. The message names the cause and is shown as it is."""


class UnavailableError(RuntimeError):
    """The input is fine, but the server cannot take it now. The message says what to do."""
