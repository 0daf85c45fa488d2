"""Networks in EPANET's .inp format, as a snapshot at time zero."""
