"""The first stage: from bytes to rows of cells, and what one cell can say (a number, a date, a vote)."""
