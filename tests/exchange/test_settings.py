import shutil

import pytest

from tests.support.server import CENTERS
from toneout.founding.check import check_center


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ('[eido.natures]\nFAPT = "sf"\n[eido.units]\nE5 = ""\n"SNT-E5" = "e5"', None),
        ('[eido.natures]\nFAPT = "SFF"', "SFF"),
        ('[eido.units]\nX = "E55"', "E55"),
        ('[neris.units]\nE5 = "Engine 5"', "neris"),
        ('[neris.departments]\nSanty = "FD06000001"', "Santy"),
        ('url = "http://127.0.0.1:1"', "client_id"),
    ],
)
def test_check_names_what_is_wrong(tmp_path, settings, words):
    folder = shutil.copytree(CENTERS / "heartland", tmp_path / "center")
    before = (folder / "center.toml").read_text().replace('[neris]\ndepartment = "FD06000000"', "")
    (folder / "center.toml").write_text(f'{before}\n[neris]\ndepartment = "FD06000000"\n{settings}\n')
    assert [words in error for error in check_center(folder).findings.errors] == ([True] if words else [])
