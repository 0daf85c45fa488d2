"""The lecture: an SSH server that shows one screen to a class."""
