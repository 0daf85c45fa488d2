"""The keys that the course's state names in its remarks. `keys.py`, which imports that state, binds them."""

LINES, SOLUTION, REVIEW, EDITION, ONWARD = "f8", "f4", "f5", "O", "pagedown"
