"""The one exception that efi raises for bad input."""


class InputError(ValueError):
    """Data, a file or an option that efi cannot accept. The message names the cause and the place."""
