import json
import re
import subprocess
import sys
import wave
from pathlib import Path

import pytest

from tests.support.drills import CENTERS, unmet

TESTS = Path(__file__).parents[1]
DRILLS = sorted([*TESTS.glob("acceptance/*.drill"), *TESTS.glob("drills/*.drill")])


@pytest.mark.parametrize("drill", DRILLS, ids=lambda drill: drill.stem)
def test_drill_holds(drill):
    assert list(unmet(drill)) == []


def test_a_wrong_expectation_is_caught(tmp_path):
    drill = tmp_path / "wrong.drill"
    drill.write_text("# center: pellam/pellam\n0:00 new LIFT 150 Elm St\n0:01 dispatch 1\n#> quiet\n0:02 clear 9\n")
    assert [fault.split(":")[0] for fault in unmet(drill)] == ["line 3", "line 5 was refused"]


@pytest.mark.parametrize("case", ["applies", "must not"])
def test_every_documented_clause_has_a_drill(case):
    documented = set(
        re.findall(r"^\| ((?:D-4|1[0137])\.[\w.]+) \|", (TESTS.parent / "docs/policies.md").read_text(), re.M)
    )
    text = "".join(drill.read_text() for drill in DRILLS)
    assert set(" ".join(re.findall(rf"^# {case}: (.+)$", text, re.M)).split()) == documented


def drill(tmp_path, script, *options):
    (tmp_path / "x.drill").write_bytes(script)
    command = [sys.executable, "-m", "toneout", "drill", tmp_path / "x.drill", "--center", CENTERS / "pellam"]
    return subprocess.run([*command, *options], capture_output=True, text=True)


def test_a_drill_saved_by_notepad_gives_a_transcript(tmp_path):
    script = "0:00 NEW lift 150 elm st\r\n\r\n0:05 Dispatch 1\r\n0:06 @9 clear 9\r\n".encode("utf-16")
    out = drill(tmp_path, script).stdout
    assert 'RADIO    Page, dispatch tones: "In Pellam, for Medic 7141, Lift Assist' in out
    assert "REFUSED  @9 is not a unit" in out


def test_a_line_without_a_time_is_named_and_nothing_runs(tmp_path):
    result = drill(tmp_path, b"0:00 new LIFT 150 Elm St\ndispatch 1\n")
    assert (result.returncode, result.stdout) == (1, "")
    assert "x.drill, line 2" in result.stderr


def test_audio_is_written_for_each_transmission(tmp_path):
    result = drill(tmp_path, b"0:00 new LIFT 150 Elm St\n0:05 dispatch 1\n", "--json", "--audio", tmp_path / "out")
    (transmission,) = json.loads(result.stdout.splitlines()[1])["transmissions"]
    with wave.open(str(tmp_path / "out" / transmission["audio"])) as sound:
        assert sound.getsampwidth() == 2
        assert sound.getnframes() / sound.getframerate() > 5
