import sys

import pytest


@pytest.fixture
def without_aeon(monkeypatch):
    monkeypatch.setitem(sys.modules, "biodivine_aeon", None)


@pytest.fixture
def aeon():
    return pytest.importorskip("biodivine_aeon")
