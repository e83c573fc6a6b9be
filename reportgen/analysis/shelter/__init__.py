"""How much of the open sea's waves reaches the plant's own spot?"""
