import re
from collections import Counter

from hypothesis import given, settings
from hypothesis import strategies as st
from num2words import num2words

from tests.sizeup.test_understanding import CASES
from toneout.sizeup import CHECKLISTS, merge, missing, understand
from toneout.sizeup.numbers import SMALL, TENS

KINDS = st.sampled_from(sorted(CHECKLISTS))
CLAUSES = sorted(
    {each for case in CASES.strip().splitlines() for each in case.split(" | ")[0].split(": ")[1].split(", ")}
)
WORDS = sorted({word for clause in CLAUSES for word in clause.split()} | {",", "correction", "or", "not", "no"})
reports = st.builds(
    str.join, st.sampled_from([", ", " ", ". ", " and "]), st.lists(st.sampled_from(CLAUSES), max_size=7)
)
salad = st.lists(st.sampled_from(WORDS), max_size=25).map(" ".join)


def numbers_in(text):
    text = re.sub(r"\bno one\b", "nobody", text.lower())
    return [word for word in re.findall(r"[0-9]+(?!nd|rd)|[a-z]+", text) if word.isdigit() or word in SMALL | TENS]


def negations_in(text):
    return len(re.findall(r"\b(?:no|not|nobody|none|nothing|negative|neither|without)\b|n't", text.lower()))


@settings(max_examples=300)
@given(reports | salad, KINDS)
def test_numbers_and_negations_survive_the_paraphrase(text, kind):
    said = understand(text, kind).paraphrase
    assert numbers_in(said) == numbers_in(text)
    assert negations_in(said) >= negations_in(text)


@settings(max_examples=150)
@given(reports, reports, KINDS)
def test_words_not_understood_are_never_dropped(before, after, kind):
    said = understand(f"{before} zorbly quux {after}", kind).paraphrase
    assert not Counter(["zorbly", "quux"]) - Counter(re.findall("[a-z]+", said))


@settings(max_examples=150)
@given(st.lists(st.sampled_from(CLAUSES), max_size=5).map(", ".join), KINDS)
def test_the_paraphrase_means_what_the_report_did(text, kind):
    def facts(words):
        found = understand(words, kind).conditions
        return {
            key: value for key, value in found.items() if not isinstance(value, str) or key in ("showing", "spread")
        }

    assert facts(understand(text, kind).paraphrase) == facts(text)


@given(st.integers(1, 9999))
def test_any_number_is_read_in_words(number):
    assert understand(f"{num2words(number).replace(',', '')} acres", "vegetation").conditions["acres"] == number


@settings(max_examples=300)
@given(
    st.text(max_size=60) | st.text("0123456789/.,-½ '&wİ٣²", max_size=30).map(lambda text: text + " acres") | salad,
    KINDS,
)
def test_any_text_gives_a_report(text, kind):
    report = understand(text, kind)
    assert set(missing(kind, merge({}, report.conditions))) <= set(CHECKLISTS[kind])
    assert bool(report.paraphrase) == bool(text.strip())


def test_a_very_long_report_is_read_to_its_end():
    for word in ("no ", "need a ", "1 ", "fire and ", "notify hospital ", "no smoke or ", "x" * 5000):
        for kind in ("structure", "hazmat"):
            assert understand(word * (100_000 // len(word)) + " llamas", kind).paraphrase.endswith("llamas")
