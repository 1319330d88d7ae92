"""How much of a dispatch survives the radio: San Francisco's calls, spoken, band-limited, noisy, and transcribed."""

import argparse
import csv
import random
import re
from collections import Counter, defaultdict

import jellyfish
from num2words import num2words

from bench.channel import through_radio
from bench.common import SHARED
from toneout.core.inputs import Actor, Command
from toneout.drill.runner import Simulation
from toneout.listen.whisper import Whisper
from toneout.opening import open_world
from toneout.radio.audio import joined
from toneout.radio.render import Renderer
from toneout.radio.speech.vocabulary import STREET_TYPES, STREET_WORDS

TARGETS = {"unit names": "98%", "house numbers": "95%", "streets, as spelled": "", "streets, by sound": ""}
NUMBERS = {num2words(n, to=form): str(n) for n in (*range(20), *range(20, 100, 10)) for form in ("cardinal", "ordinal")}


def dispatches(world, count, seed):
    """Calls from the log, with the units really sent. It gives only blocks, so most get a house number in theirs."""
    calls = defaultdict(list)
    with (SHARED / "data/san_francisco/calls_2017-01.csv").open(encoding="utf-8") as file:
        for row in csv.DictReader(file):
            calls[row["Call Number"]].append(row)
    natures = {card.name: card.nature for card in world.center.run_cards}
    draw, made = random.Random(seed), 0
    for rows in draw.sample(list(calls.values()), len(calls)):
        units = list(dict.fromkeys(row["Unit ID"] for row in rows if row["Unit ID"] in world.center.units))
        address = rows[0]["Address"]
        if (block := re.fullmatch(r"(\d+) Block of (.+)", address)) and (block[1] == "0" or draw.random() < 2 / 3):
            address = f"{int(block[1]) + draw.randrange(1, 100)} {block[2]}"
        if not units or rows[0]["Call Type"] not in natures or made == count:
            continue
        simulation = Simulation(world, 0.0)
        for line in (f"new {natures[rows[0]['Call Type']]} {address}", f"dispatch 1 {' '.join(units)}"):
            decision = simulation.enter(Command(line=line, actor=Actor(role="dispatcher")), 1.0)[-1]
        if decision.transmissions and (location := decision.board.incidents[1].location).point:
            made += 1
            yield decision.transmissions[0], [world.center.units[unit].name for unit in units], location


def tokens(text):
    """Lower-case words with numbers as digits, however the transcript wrote them. Street types are left out."""
    text = re.sub(r"(?<=\d),(?=\d{3}\b)|(?<=\d)(?:st|nd|rd|th)\b|'", "", text.lower())
    text = re.sub(r"\b([a-z]+ty)[ -]([a-z]+)", _tens_and_ones, text)
    words = [NUMBERS.get(word, word) for word in re.findall(r"[a-z]+|\d+", text)]
    text = " ".join(word for word in words if word not in STREET_WORDS and word not in STREET_TYPES)
    return text.replace(" hundred", "00").replace(" thousand", "000").split()


def _tens_and_ones(found):
    tens, ones = NUMBERS.get(found[1], ""), NUMBERS.get(found[2], "")
    return tens[0] + ones if tens and len(ones) == 1 and ones != "0" else found[0]


def survives(kind, wanted, heard):
    words, said = tokens(wanted), " ".join(tokens(heard))
    if kind == "house numbers":  # the whole run of digits must be the number: 500 is not found in 5000
        return wanted in (run.replace(" ", "") for run in re.findall(r"\d+(?: \d+)*", said)) or f" {wanted} " in said
    if kind == "streets, by sound" and not any(word.isdigit() for word in words):
        heard_words = said.split()
        runs = ("".join(heard_words[at : at + n]) for at in range(len(heard_words)) for n in range(1, len(words) + 2))
        return jellyfish.metaphone("".join(words)) in map(jellyfish.metaphone, runs)
    return f" {' '.join(words)} " in f" {said} "


def facts(units, location):
    yield from (("unit names", name) for name in units)
    if location.number:
        yield "house numbers", location.number
    for street in re.split(r" (?:and|&) ", location.street or location.spoken):
        yield from ((kind, street) for kind in ("streets, as spelled", "streets, by sound"))


def main():
    options = argparse.ArgumentParser(description=__doc__)
    options.add_argument("--count", type=int, default=50)
    options.add_argument("--seed", type=int, default=0)
    arguments = options.parse_args()
    world = open_world(SHARED / "centers/san_francisco")
    renderer, whisper = Renderer(world.center), Whisper("small")
    asked, right = Counter(), Counter()
    for number, (transmission, units, location) in enumerate(dispatches(world, arguments.count, arguments.seed)):
        # Without the tones, which would raise the noise that is set against the signal, and are not speech.
        speech = joined(list(renderer.voiced(renderer.speech(transmission.text))))
        heard = whisper.transcribe(through_radio(speech, seed=number)).text
        results = [(kind, wanted, survives(kind, wanted, heard)) for kind, wanted in facts(units, location)]
        asked.update(kind for kind, _, _ in results)
        right.update(kind for kind, _, survived in results if survived)
        if lost := dict.fromkeys(wanted for _, wanted, survived in results if not survived):
            print(f"lost {', '.join(lost)}\n   said: {transmission.text}\n  heard: {heard}", flush=True)
    print("\n| what | survived | target |\n|---|---|---|")
    for kind, target in TARGETS.items():
        print(f"| {kind} | {right[kind]} of {asked[kind]} ({right[kind] / max(1, asked[kind]):.1%}) | {target} |")


if __name__ == "__main__":
    main()
