"""The immutable model of a network, its topology and its validation."""
