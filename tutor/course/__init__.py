"""Lessons, variants, marking and progress."""
