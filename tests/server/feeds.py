"""A screen's side of the live feed, as docs/api.md describes it."""

import json


class Follower:
    def __init__(self, socket, board=None):
        self.socket, self.board, self.messages, self.latest = socket, board or {}, [], {}
        self.greeting = self.next()

    def next(self):
        message = json.loads(self.socket.recv(timeout=15))
        self.messages.append(message)
        self.latest |= message
        if message["type"] == "board":
            self.board = {}
        for name, value in message.get("board", {}).items():
            if isinstance(value, dict):
                value = {key: row for key, row in (self.board.get(name, {}) | value).items() if row is not None}
            self.board = self.board | {name: value}
        return message

    def until(self, check):
        for _ in range(200):
            if check(self):
                return self
            self.next()
        raise AssertionError(f"the feed never got there: {self.messages[-3:]}")

    def confirm(self):
        self.socket.send(json.dumps({"received": self.latest["seq"]}))

    @property
    def text(self):
        return json.dumps(self.messages)
