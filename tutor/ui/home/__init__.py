"""The home screen: pick a network, go on with the course, or open a file."""

from tutor.ui.home.screen import HomeScreen

__all__ = ["HomeScreen"]
