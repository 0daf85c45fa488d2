"""The painters. Each draws one panel into a box, and returns a note for the panel's title."""
