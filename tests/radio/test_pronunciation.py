import pytest

from toneout.center.findings import Findings
from toneout.errors import ToneoutError
from toneout.radio.hard_names import hard_names
from toneout.radio.pronunciation import Pronunciations


def test_a_correction_keeps_the_other_rows_and_columns_of_a_table_saved_by_a_spreadsheet(tmp_path):
    path = tmp_path / "Pronunciations.CSV"
    path.write_text("Our names\n\nName;Note;Sounds like\nPeña;old road;pain-ya\nGough;=1+1;go\n", "utf-16")
    table = Pronunciations(tmp_path)
    assert table.current() == {"Peña": "pain-ya", "Gough": "go"}
    table.correct("gough", "Goff")
    assert table.current() == {"Peña": "pain-ya", "gough": "Goff"}
    assert path.read_text("utf-8-sig").splitlines()[1:] == ["Peña,old road,pain-ya", "gough,'=1+1,Goff"]
    table.correct("Pena", "")
    assert table.current() == {"gough": "Goff"}


def test_bad_rows_are_named_and_the_good_ones_are_still_used(tmp_path):
    (tmp_path / "pronunciations.csv").write_text("word,say\nGough,Goff\ngough,Go\nJamacha,[[h'am]]\n,x\nLater,\n")
    findings = Findings()
    assert Pronunciations(tmp_path).read(findings) == {"Gough": "Goff"}
    assert [error.split(":")[0] for error in findings.errors] == [f"pronunciations.csv, row {n}" for n in (3, 4, 5)]


def test_a_table_spoiled_while_the_server_runs_leaves_the_last_reading(tmp_path):
    table = Pronunciations(tmp_path)
    table.correct("Gough", "Goff")
    table.current()
    (tmp_path / "pronunciations.csv").write_text("something,else\n")
    assert table.current() == {"Gough": "Goff"}


@pytest.mark.parametrize("say", ["ɡɒf", "=cmd()", "a\nb", "x" * 81])
def test_only_a_plain_respelling_is_saved(tmp_path, say):
    with pytest.raises(ToneoutError):
        Pronunciations(tmp_path).correct("Gough", say)
    assert list(tmp_path.iterdir()) == []


def test_names_with_hard_spellings_are_listed_and_plain_or_corrected_ones_are_not():
    names = ["MAIN ST", "Oak Avenue", "Jamacha Rd", "GOUGH ST", "Duquesne Blvd", "School Lane", "Schuylkill Expressway"]
    assert {name.word for name in hard_names(names, ["gough"])} == {"Jamacha", "Duquesne", "Schuylkill"}
