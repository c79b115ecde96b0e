"""The two ways in which any stage fails on purpose."""


class InputError(ValueError):
    """The input cannot be used. The message names the key, the value, the limit and the remedy."""


class SolveError(RuntimeError):
    """The input is sound, but no result that can be trusted was reached."""
