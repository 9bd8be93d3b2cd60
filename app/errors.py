"""The one error that a user can mend."""


class InputError(ValueError):
    """A file or an entry is wrong. The message names the place and the cause."""
