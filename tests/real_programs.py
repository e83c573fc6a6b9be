"""Tests of Quarto, SWAN and actionlint themselves, which pip does not install."""

import os

import pytest


def needs(name, find):
    """Skip a test if `find()` finds no program. With REPORTGEN_TEST_PROGRAMS set, it runs and fails."""
    is_missing = not os.environ.get("REPORTGEN_TEST_PROGRAMS") and not find()
    return pytest.mark.skipif(is_missing, reason=f"{name} is not installed: see environment.yml")
