"""Output folders: which files are ours, and changing them without losing any other."""
