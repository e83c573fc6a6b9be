"""The work behind every command but `build` and `screen`."""
