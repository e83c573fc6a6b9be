"""Which chapters a report has, the author's own among them, and its annex."""
