"""pipetutor: how a water network is solved, one iteration at a time."""

__version__ = "0.1.0"
