"""The core alone, with a clock and a radio that the test works by hand."""

import msgspec

from tests.support.drills import world_named
from toneout.center.settings import Settings
from toneout.core.board import Board
from toneout.core.inputs import Actor, AirBegan, AirEnded, Command, TimePassed
from toneout.procedure import decide


class Shift:
    def __init__(self, *lines, **tables):
        """`tables` are laid over the Pellam center's center.toml."""
        world = world_named("pellam")
        old = msgspec.to_builtins(world.center.settings)
        settings = msgspec.convert({**old, **{name: {**old[name], **keys} for name, keys in tables.items()}}, Settings)
        self.world = msgspec.structs.replace(world, center=msgspec.structs.replace(world.center, settings=settings))
        self.board, self.now = Board(), 10_000.0
        self.do(*lines)

    def give(self, what):
        decision = decide(self.board, what, self.now, self.world)
        self.board = decision.board
        return decision

    def attempt(self, line, unit="", **options):
        self.now += 1
        actor = Actor(role="unit", unit=unit) if unit else Actor(role="dispatcher")
        return self.give(Command(line=line, actor=actor, **options))

    def do(self, *lines, **options):
        """Gives the words that these lines put up."""
        decisions = [self.attempt(line, **options) for line in lines]
        assert [each.error for each in decisions if each.error] == []
        return [transmission.text for each in decisions for transmission in each.transmissions]

    def wait(self, seconds):
        self.now += seconds
        return self.give(TimePassed())

    def air(self):
        """Airs all that is queued, and gives the words in order."""
        said = []
        while ready := sorted((t for t in self.board.air.values() if t.state == "queued"), key=lambda t: t.order):
            said.append(ready[0].text)
            self.give(AirBegan(id=ready[0].id, text=ready[0].text))
            self.give(AirEnded(id=ready[0].id))
        return said

    def prompts(self, kind):
        return [prompt for prompt in self.board.prompts.values() if prompt.kind == kind]

    def recommended(self, number):
        return [choice.unit for choice in self.board.incidents[number].recommendation.choices]
