"""Reading and writing networks: YAML and EPANET's .inp."""
