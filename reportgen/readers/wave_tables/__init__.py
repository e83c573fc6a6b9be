"""What the columns of a table say about waves, and what its provider leaves unsaid."""
