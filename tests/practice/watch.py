"""The practice town on a simulated clock: the real core, the crews, and a dispatcher whom the test plays."""

from msgspec.structs import replace

from tests.support.server import TOWN, world_of
from toneout.core.inputs import Actor, Command
from toneout.drill.runner import Simulation
from toneout.practice.crews import Crews

START = 1_800_000_000.0
DISPATCHER = Actor(role="dispatcher", name="Test")


class Watch:
    def __init__(self, seed=0, tick=1.0):
        self.seed, self.tick, self.now = seed, tick, START
        self.positions, self.manned = {}, set()
        self.world = replace(world_of(TOWN), positions=self.positions)
        self.simulation = Simulation(self.world, START)
        self.crews = Crews(seed)
        self.given = []  # the crews' commands
        self.prompts, self.rules = set(), set()  # every kind that opened, and every clause that went on the air

    @property
    def board(self):
        return self.simulation.board

    def status(self, unit):
        return self.board.unit(unit).status

    def lines(self, unit=""):
        return [command.line for command in self.given if not unit or command.actor.name.split()[0] == unit]

    def restart(self):
        self.crews = Crews(self.seed)

    def attempt(self, command):
        decisions = self.simulation.enter(command, self.now)
        self.rules |= {said.rule for decision in decisions for said in decision.transmissions}
        self.prompts |= {prompt.kind for prompt in self.board.prompts.values()}
        return decisions[-1]

    def type(self, *lines):
        for line in lines:
            assert self.attempt(Command(line=line, actor=DISPATCHER)).error is None, line

    def step(self):
        self.now += self.tick
        if self.board.next_due is not None and self.board.next_due <= self.now:
            self.type("wait")
        while True:
            self.positions |= self.crews.move(self.board, self.world, self.now, self.manned)
            if not (command := self.crews.next_command(self.board, self.world, self.now, self.manned)):
                return
            self.given.append(command)
            error = self.attempt(command).error
            assert error is None, f"seed {self.seed}: {command.line}: {error}"

    def wait(self, seconds):
        end = self.now + seconds
        while self.now < end:
            self.step()

    def until(self, check, seconds=600):
        """How long it took."""
        began = self.now
        while not check():
            assert self.now - began < seconds, f"seed {self.seed}: still waiting, after {self.lines()[-8:]}"
            self.step()
        return self.now - began

    def finish(self, number):
        """Close a call once its crews have left it."""
        took = self.until(lambda: not self.board.incidents[number].active)
        self.until(lambda: self.attempt(Command(line=f"close {number}", actor=DISPATCHER)).error is None, 240)
        return took
