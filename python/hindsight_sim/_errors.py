"""What the package raises."""


class InputError(ValueError):
    """A mistake in a scenario, or in a table that it names. Nothing has been written."""


class SimulationError(RuntimeError):
    """A study has failed, as when a policy makes an illegal move."""


class Note(UserWarning):
    """A warning about the input or the results, such as that a row was skipped."""
