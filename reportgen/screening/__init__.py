"""Screening: a few figures of a report for every sea cell of a grid, or every spot on a coast."""
