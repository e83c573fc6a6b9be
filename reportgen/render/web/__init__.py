"""What the web pages have and the PDF lacks: a search, dark colours, and livelier figures."""
