"""Every cell of a grid, for a screen."""
