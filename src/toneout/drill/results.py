"""What each step of a drill did, as JSON or as a radio transcript."""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from msgspec import to_builtins

from toneout.core import events as e
from toneout.core.board import Board
from toneout.core.decision import Decision
from toneout.core.incident import Incident
from toneout.core.inputs import SYSTEM, Command
from toneout.core.traffic import Transmission
from toneout.core.view import View, answer_view, board_view, incident_view
from toneout.core.world import World
from toneout.drill.runner import Simulation
from toneout.drill.script import Step, actor_of
from toneout.words import minutes

START = 1_767_268_800.0  # a fixed noon, so that the same drill always gives the same output


class Result(NamedTuple):
    step: Step
    decisions: Sequence[Decision]  # the timers', then the command's
    board: Board
    closed: Mapping[int, Incident]  # all so far; the board keeps only the latest

    @property
    def transmissions(self) -> list[Transmission]:
        return [transmission for decision in self.decisions for transmission in decision.transmissions]


def run_drill(world: World, steps: Sequence[Step]) -> Iterator[Result]:
    simulation = Simulation(world, START)
    closed: dict[int, Incident] = {}
    for step in steps:
        actor, at = actor_of(step.who, world.center), START + step.seconds
        decisions = simulation.enter(Command(line=step.command if actor else "wait", actor=actor or SYSTEM), at)
        if actor is None:
            error = f"@{step.who} is not a unit of this center, or supervisor."
            decisions[-1] = Decision(board=simulation.board, at=at, actor=SYSTEM, error=error)
        closed = {**closed, **simulation.board.closed}
        yield Result(step, decisions, simulation.board, closed)


def as_json(result: Result, world: World, audio: Mapping[int, str]) -> View:
    view, answers = board_view(result.board, world.center), [answer_view(each.answer) for each in result.decisions]
    transmissions = [{k: v for k, v in to_builtins(each).items() if k != "audio"} for each in result.transmissions]
    return {
        "line": result.step.number,
        **answers[-1],
        "transmissions": [{**each, "audio": audio[each["id"]]} if audio else each for each in transmissions],
        "mdc": [message for answer in answers for message in answer["mdc"]],
        "prompts": view["prompts"],
        "units": view["units"],
        "incidents": {**{str(n): incident_view(each) for n, each in result.closed.items()}, **view["incidents"]},
    }


def as_transcript(result: Result, audio: Mapping[int, str]) -> Iterator[str]:
    step = result.step
    for decision in result.decisions:
        lines = list(_happenings(decision, audio))
        if decision is result.decisions[-1]:
            yield f"{minutes(step.seconds):>6}  {step.who or 'CRO'}> {step.command}"
        elif lines:
            yield f"{minutes(decision.at - START):>6}  (timer)"
        yield from (f"{'':10}{line}" for line in lines)


def _happenings(decision: Decision, audio: Mapping[int, str]) -> Iterator[str]:
    if decision.error:
        yield f"REFUSED  {decision.error}"
    for event in decision.events:
        if isinstance(event, e.IncidentOpened):
            yield f"opened   incident {event.incident}: {event.nature.name}, {event.site.location.label}"
        elif isinstance(event, e.Recommended) and event.incident == decision.incident and event.recommendation.choices:
            choices = event.recommendation.choices
            yield "suggests " + ", ".join(c.unit + (f" ({minutes(c.seconds)})" if c.seconds else "") for c in choices)
    for each in decision.transmissions:
        tones, wav = f", {each.tones} tones" if each.tones else "", f" {audio[each.id]}" if audio else ""
        yield f'RADIO    {each.channel}{tones}: "{each.text}"{_cited(each.rule)}{wav}'
    for event in decision.events:
        if isinstance(event, e.MdcSent):
            yield f"mdc      {event.unit}: {event.text}"
        elif isinstance(event, e.PromptOpened) and event.prompt.kind != "script":
            yield f"prompt   {event.prompt.kind}: {event.prompt.text}{_cited(event.prompt.rule)}"
        elif isinstance(event, e.Departure):
            yield f"noted    {event.text}{_cited(event.rule)}"


def _cited(rule: str) -> str:
    return f" [{rule}]" if rule else ""
