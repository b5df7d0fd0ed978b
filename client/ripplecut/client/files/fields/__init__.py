"""The first stage: from bytes to rows of fields, and what one field can say (a number, a date, a vote)."""
