"""Results to take away: tables, JSON, CSV and handouts."""
