"""Networks in YAML, version 1."""
