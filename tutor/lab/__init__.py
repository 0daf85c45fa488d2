"""Experiments on a network: edits, races and random starts."""
