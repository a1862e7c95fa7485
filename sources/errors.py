"""The error for a mistake that the user can mend."""


class InputError(ValueError):
    """Bad input. The message names the file or setting, the place and the remedy."""
