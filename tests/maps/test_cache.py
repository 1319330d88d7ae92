import os
import shutil
from concurrent.futures import ThreadPoolExecutor

import pytest

from tests.maps.towns import driven, grid, write_center
from toneout.geo import cache as caching
from toneout.opening import open_world


@pytest.fixture
def center(tmp_path):
    return write_center(tmp_path / "center", grid(2))


def builds(folder):
    """Whether opening the center had to build its map, which must work either way."""
    steps = []
    atlas = open_world(folder, steps.append).atlas
    assert driven(atlas, (0, 0), (800, 0)) == 800 and atlas.locate("B St & 1 Ave").sure
    return bool(steps)


def test_a_map_is_built_once_and_nothing_is_written_in_the_center(center, tmp_path):
    files = sorted(center.iterdir())
    assert [builds(center), builds(center), builds(shutil.copytree(center, tmp_path / "moved"))] == [True, False, False]
    assert sorted(center.iterdir()) == files


def test_a_changed_source_is_seen_even_with_its_size_and_date_kept(center):
    builds(center)
    streets = center / "streets.geojson"
    before = streets.stat()
    streets.write_text(streets.read_text().replace("C St", "Z St"))
    os.utime(streets, ns=(before.st_atime_ns, before.st_mtime_ns))
    assert open_world(center).atlas.locate("Z St & 1 Ave").sure


def test_new_code_builds_again(center, monkeypatch):
    builds(center)
    monkeypatch.setattr(caching, "_code", lambda: b"another release")
    assert builds(center)


@pytest.mark.parametrize(
    "damage", [lambda data: b"", lambda data: data[:-9], lambda data: data[:500] + b"??" + data[502:]]
)
def test_a_damaged_file_is_rebuilt_and_replaced(center, cache, damage):
    builds(center)
    (file,) = cache.iterdir()
    file.write_bytes(damage(file.read_bytes()))
    assert [builds(center), builds(center)] == [True, False]


def test_a_center_opens_where_no_cache_can_be_written(center, cache, caplog):
    cache.write_text("a file where the folder should be")
    assert [builds(center), builds(center)] == [True, True]
    assert "cannot be written" in caplog.text


def test_starts_that_race_leave_one_good_file(center, cache):
    with ThreadPoolExecutor(4) as pool:
        assert any(list(pool.map(builds, [center] * 4)))
    assert len(list(cache.iterdir())) == 1 and not builds(center)


def test_the_maps_used_longest_ago_are_dropped(cache, monkeypatch):
    monkeypatch.setattr(caching, "_KEPT", 2)
    for age, key in enumerate("ab"):
        caching.cached(key, str, key.upper)
        os.utime(cache / f"{key}.map", (age, age))
    assert [caching.cached(key, str, lambda: "new") for key in "ac"] == ["A", "new"]
    assert sorted(file.stem for file in cache.iterdir()) == ["a", "c"]
