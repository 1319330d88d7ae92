import shutil
from pathlib import Path

import pytest


@pytest.fixture
def folder(tmp_path):
    """A copy of Heartland to spoil."""
    return shutil.copytree(Path(__file__).parents[1] / "centers" / "heartland", tmp_path / "center")


@pytest.fixture
def change(folder):
    def replace(name, old, new):
        text = (folder / name).read_text()
        assert old in text
        (folder / name).write_text(text.replace(old, new, 1))

    return replace
