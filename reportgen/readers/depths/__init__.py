"""Depth grids, as far as they are needed, and checked against the coastline."""
