"""Whether a phrase was affirmed, denied or left in doubt by the words around it."""

import re
from typing import Literal, NamedTuple

from toneout.sizeup.speech import Speech

Polarity = Literal["yes", "no", "unknown"]
NEGATORS = frozenset(("no", "not", "nobody", "none", "nothing", "negative", "without", "never", "neither", "nor"))

# Words that a denial reaches across: "no [sign of any] smoke". Any other word takes the denial for itself, so in
# "no injuries wires down" the wires are down.
_REACH = (
    "a|an|any|the|of|for|to|on|in|be|been|is|are|was|there|it|we|have|has|got|see|seeing|seen|find|found|showing|need|"
    "needs|needing|needed|require|requires|required|requiring|requesting|request|want|going|longer|more|further|other|"
    "additional|else|sign|signs|evidence|indication|indications|report|reports|reported|visible|obvious|apparent|"
    "known|immediate|imminent|current|currently|active|actively|direct|directly|real|really|significant|major|yet|"
    "very|too|that|much|heavy|special|appear|appears|seem|seems|believe|think|anyone|anybody|pose|poses|posing|"
    "present|presents|even|being|getting|at|all|will|likely|expected|made|entered|reached|gotten|into|considered|working|open|live|actual"
)
_DENIAL = "|".join(sorted(NEGATORS)) + "|0|non|cancel|cancelling|canceling|disregard|free of|clear of|denies|ruled out"
_THING = r"(?:(?!(?:and|but|with|or|nor) )[a-z&]+ ){1,3}"
_DENIED = re.compile(rf"(?<!\S)(?:{_DENIAL}) (?:(?:{_REACH}) ){{0,6}}$")
_DENIED_LIST = re.compile(rf"(?<!\S)(?:{_DENIAL}) (?:(?:{_REACH}) ){{0,4}}(?:{_THING}(?:, )?(?:, |or |nor )){{1,3}}")
_ARTICLES = re.compile(r"(?:(?:a|an|any|the|to|for|visible) ){0,2}")
_LIST_GOES_ON = re.compile(r"(?:[a-z]+ )?(?:, (?:[a-z]+ ){1,2})?(?:, )?n?or ")
_DENIED_AFTER = re.compile(
    r"(?:(?:is|are|was|will|would|has|have|does|do) )?(?:not|no longer) (?:(?:be|been|going to be|currently) )?"
    r"(?:needed|required|necessary|present|visible|showing|found|seen|noted|observed|evident|involved|established|"
    r"affected|threatened|indicated|at risk|an issue|a factor|a concern|a problem|a threat)(?= )"
    r"|(?:is |are |was )?(?:unnecessary|ruled out|unfounded|cancell?ed)(?= )"
    r"|(?:is |are |was )?(?:negative|none|no|nil)(?= , )|can (?:cancel|disregard)(?= )"
    r"|, (?:negative|none)(?= , )"
)
_DOUBTED = re.compile(
    r"(?<!\S)(?:(?:unknown|unsure|unclear|undetermined|unconfirmed|not sure|not known?|not certain|no word)"
    rf" (?:(?:{_REACH}|about|number|amount) ){{0,4}}"
    r"|(?:if|whether|in case|unless) (?:(?!(?:and|but) )[^ ,]+ ){0,4}"
    r"|(?:checking|check|looking|searching|assessing|watch|watching|not (?:confirm|determine|tell|rule out))"
    rf" (?:(?:{_REACH}) ){{0,3}})$"
)
_DOUBTED_AFTER = re.compile(r"(?:is |are )?(?:still )?(?:unknown|undetermined|unconfirmed|not (?:yet )?known) , ")


class Scope(NamedTuple):
    polarity: Polarity
    span: range  # the phrase, with its denial where that is the phrase's alone


def scope(speech: Speech, span: range) -> Scope:
    """How the speaker meant these words."""
    before, after = speech.before(span.start, 16), speech.after(span.stop)
    if _DOUBTED.search(before) or _DOUBTED_AFTER.match(after):
        return Scope("unknown", span)
    if NEGATORS.intersection(speech.tokens[span.start : span.stop]):
        return Scope("no", span)
    if (found := _DENIED.search(before)) and not _belongs_to_earlier(before, found):
        return Scope("no", range(span.start - found[0].count(" "), span.stop))
    if found := _DENIED_AFTER.match(after):
        return Scope("no", range(span.start, span.stop + len(found[0].split())))
    return Scope("no" if _in_denied_list(before, after) else "yes", span)


def _belongs_to_earlier(before: str, denial: re.Match[str]) -> bool:
    """In speech with no pauses: "extrication not needed fuel leak", "nothing showing wires down"."""
    if re.search(r"\b(?:have|has) not (?:found|seen) ", before[max(0, denial.start() - 5) :]):
        return False  # "have not found any fire"
    return bool(
        re.match(
            r"not (?:be )?(?:needed|required|visible|found|seen) |nothing (?:is )?(?:showing|visible|found) ", denial[0]
        )
        or (denial[0].startswith("0 ") and re.match(r"0 immediate ", denial[0]))
        or (denial[0] == "no " and before.endswith("or no "))
    )


def _in_denied_list(before: str, after: str) -> bool:
    """A denial runs through "no smoke, fire or wires down", but not through "no smoke, fire in the attic"."""
    for start in (found.start() for found in re.finditer(rf"(?<!\S)(?:{_DENIAL}) ", before)):
        listed = _DENIED_LIST.match(before, start)
        if listed and _ARTICLES.fullmatch(before, listed.end()):
            return not listed[0].endswith(", ") or bool(_LIST_GOES_ON.match(after))
    return False
