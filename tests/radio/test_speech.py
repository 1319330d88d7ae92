import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

from toneout.radio.render import MOST_WORDS, phrases
from toneout.radio.speech import Speech

CASES = """
85 YOF at the desk            | eighty-five year old female at the desk
45yom, 6 MOF, 3 y/o           | forty-five year old male, six month old female, three year old
male in his 40s               | male in his forties
last seen 14:30               | last seen fourteen thirty
at 0900 hrs or 3:05 pm        | at zero nine hundred hours or three oh five P M
I-280 NB JSO Hwy 101          | Interstate two eighty northbound just south of Highway one oh one
U.S. 50, SR52 EB, MM 12.5     | U S fifty, State Route fifty-two eastbound, mile marker twelve point five
Engine 7181 and Medic 101     | Engine seventy-one eighty-one and Medic one oh one
SLS 3, Truck 800              | S L S three, Truck eight hundred
Station 5 2 engines           | Station five, two engines
Apt 4B, #12, rm 1203          | apartment four Bravo, number twelve, room one two zero three
five zero zero zero Oak St    | five; zero; zero; zero, Oak Street
four seven Eddy Street        | four seven, Eddy Street
two eight zero 19th Avenue    | two eight zero, nineteenth Avenue
one zero one Bravo Elm Street | one zero one Bravo, Elm Street
Command 1 Charlie, 1 Delta    | Command one Charlie, one Delta
run map 2834A Alpha           | run map two eight three four eigh, Alpha
400 block of Grove Ave        | four hundred block of Grove Avenue
called 911                    | called nine; one; one
call 415-867-5309             | call four one five, eight six seven, five three zero nine
123 St. Francis Blvd          | one two three, Saint Francis Boulevard
Grove St near the park        | Grove Street near the park
per Dr. Smith at Ocean Dr     | per Doctor Smith at Ocean Drive
123 N Main St at E St         | one two three, North Main Street at E Street
Avenue N, 5th Ave N, A Street | Avenue N, fifth Avenue North, eigh Street
Ft Mason, 50 ft down          | Fort Mason, fifty feet down
1 1/2 acres, 2-3 patients     | one and a half acres, two to three patients
1,500 gal, 10-4, x2           | one thousand five hundred gallons, ten four, times two
BP 120/80, pain 8/10          | B P one twenty over eighty, pain eight out of ten
plate 7ABC123                 | plate seven Alpha Bravo Charlie one two three
PT IS NOT BREATHING, CPR      | patient is not breathing, C P R
RP CAN'T GET IN W/O A KEY     | R P can't get in without A key
PG&E Notified, ALS            | P G and E Notified, eigh L S
Peñasquitos (rear) 🔥         | Penasquitos, rear
a man fell in a unit          | a man fell in a unit
"""


@pytest.mark.parametrize("case", CASES.strip().splitlines(), ids=lambda case: case.split("|")[0].strip())
def test_shorthand_and_numbers_are_written_out(case):
    written, said = map(str.strip, case.split("|"))
    assert Speech().expand(written) == said


def test_a_centers_own_unit_names_are_call_signs():
    assert Speech(unit_names=["Utility 12"]).expand("Utility 7131") == "Utility seventy-one thirty-one"
    assert Speech().expand("Utility 7131") == "Utility seven one three one"


def test_a_respelling_replaces_whole_words_in_any_case_and_the_longest_wins():
    speech = Speech({"Gough": "Goff", "La Jolla": "la hoy-a", "La": "lah", "Ave Maria": "AH-vay ma-ree-a"})
    assert speech.expand("GOUGH St, Goughs, La Jolla, La Mesa") == "goff Street, Goughs, la hoy-a, lah Mesa"
    assert speech.expand("Ave Maria Ave") == "ah-vay ma-ree-a Avenue"


def test_a_respelling_also_reaches_words_that_were_written_out():
    assert Speech({"nine": "niner"}).expand("Engine 9") == "Engine niner"


def test_phonemes_typed_in_a_remark_are_only_text():
    assert Speech().expand("stay [[hello]] back") == "stay, hello, back"


PIECES = [
    "1",
    "0",
    "28",
    "9" * 40,
    "/",
    ".",
    ",",
    "-",
    ":",
    "#",
    "$",
    "'",
    " ",
    " ",
    "st",
    "A",
    "N",
    "Dr",
    "apt ",
    "[[",
]
PIECES += ["yo", "I-", " ft", "pm", "x", "Engine ", " hours", "s", "٣", "½", "Qyqaaaa", "w/", "1/2"]


@given(st.one_of(st.text(), st.lists(st.sampled_from(PIECES)).map("".join)))
def test_only_words_and_pauses_ever_reach_the_voice(text):
    assert re.fullmatch(r"[A-Za-z' ,;.?-]*", Speech({"a": "b 2"}).expand(text))


def test_a_long_remark_is_rendered_in_pieces_and_loses_no_word():
    words = [f"word{'s' * (n % 3)}" for n in range(100)]
    pieces = [phrase.strip(",.").split() for phrase, _ in phrases(" ".join(words))]
    assert max(map(len, pieces)) <= MOST_WORDS
    assert [word for piece in pieces for word in piece] == words
