"""Dividing a cake of whole cells. Nothing is imported here, so that only a search loads the solver."""
