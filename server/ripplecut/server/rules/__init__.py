"""The rules of a session, its events and its transcript. Nothing here does I/O."""
