"""A file per method, one shared loop, and the trace of iterates."""
