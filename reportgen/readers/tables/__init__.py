"""Tables of any subject: their cells, headers and times. Nothing here knows of waves."""
