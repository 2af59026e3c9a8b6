"""A test case that starts `jertl http` on a free port of loopback, and talks to it."""
import http.client
import json
import socket
import subprocess
import time
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from scratch_case import PATIENCE, ScratchCase

SHOP = """kind order key "id"
rule gold_discount:
    order    ~ {"id": id, "customer": c, "total": total<<total > 100>>}
    customer ~ {"id": c, "tier": "gold"}
  -->
    discount := {"order": id, "amount": <<round(total * 0.1, 2)>>}
"""
FACTS = {"customer": [{"id": "ada", "tier": "gold"}, {"id": "bo", "tier": "tin"}],
         "order": [{"id": 1, "customer": "ada", "total": 120.5}, {"id": 2, "customer": "bo", "total": 300}]}


def order(number: int, total: Any = 200, customer: str = "ada") -> dict[str, Any]:
    return {"id": number, "customer": customer, "total": total}


def wait_until(holds: Callable[[], Any], patience: float = PATIENCE) -> Any:
    deadline = time.monotonic() + patience
    while not (result := holds()):
        assert time.monotonic() < deadline, "waited in vain"
        time.sleep(0.02)
    return result


@dataclass
class Answer:
    status: int
    headers: http.client.HTTPMessage
    text: str

    @property
    def json(self) -> Any:
        return json.loads(self.text)

    @property
    def message(self) -> str:
        return str(self.json["error"]["message"])


def read_answer(response: http.client.HTTPResponse) -> Answer:
    return Answer(response.status, response.headers, response.read().decode())


def answer_on(link: socket.socket) -> Answer:
    response = http.client.HTTPResponse(link)
    response.begin()
    return read_answer(response)


class Client:
    def __init__(self, process: "subprocess.Popen[str]", port: int) -> None:
        self.process, self.port = process, port
        self.headers: dict[str, str] = {}

    def connect(self) -> http.client.HTTPConnection:
        return http.client.HTTPConnection("127.0.0.1", self.port, timeout=PATIENCE)

    def ask(self, path: str, body: Any = None, method: str = "", **headers: str) -> Answer:
        """A body that is not bytes is sent as JSON."""
        data = body if body is None or isinstance(body, bytes) else json.dumps(body).encode()
        link = self.connect()
        try:
            link.request(method or ("GET" if body is None else "POST"), path, data, self.headers | headers)
            return read_answer(link.getresponse())
        finally:
            link.close()

    def get(self, path: str, body: Any = None) -> Any:
        answer = self.ask(path, body)
        assert answer.status == 200, answer.text
        return answer.json

    def add(self, kind: str, *values: Any) -> Any:
        return self.get("/v1/changes", {"add": [{"kind": kind, "value": value} for value in values]})

    def metric(self, name: str) -> float:
        return sum(float(line.split()[-1]) for line in self.ask("/metrics").text.splitlines() if line.startswith(name))

    def said(self, start: str) -> str:
        """What the server writes to standard error, up to a line that begins with `start`."""
        assert self.process.stderr
        text = ""
        while line := self.process.stderr.readline():
            text += line
            if line.startswith(start):
                return text
        raise AssertionError(f"the server ended, and said: {text}")


def next_event(events: http.client.HTTPResponse) -> dict[str, str]:
    """Empty at the end of the stream."""
    fields: dict[str, str] = {}
    while (line := events.readline().decode()) and (line != "\n" or not fields):
        name, _, value = line.rstrip("\n").partition(": ")
        if name:
            fields[name] = value
    return fields


class HttpCase(ScratchCase):
    def setUp(self) -> None:
        super().setUp()
        self.write("shop.jertl", SHOP)
        self.write("shop.json", json.dumps(FACTS))

    def serve(self, *words: str) -> Client:
        client = Client(self.launch("http", *words, "--listen", "127.0.0.1:0"), 0)
        client.port = int(client.said("listening on").rsplit(":", 1)[1])
        return client

    def shop(self, *words: str) -> Client:
        return self.serve("shop.jertl", "shop.json", *words)

    def link(self, client: Client, sent: bytes = b"") -> socket.socket:
        link = self.enterContext(socket.create_connection(("127.0.0.1", client.port), timeout=PATIENCE))
        link.sendall(sent)
        return link

    def follow(self, client: Client) -> http.client.HTTPResponse:
        link = client.connect()
        link.request("GET", "/v1/events")
        return self.enterContext(link.getresponse())

    def assert_refused(self, answer: Answer, status: int, words: str) -> None:
        self.assertEqual(answer.status, status, answer.text)
        self.assertIn(words, answer.message)

    def workbench(self, *words: str) -> tuple[Client, str]:
        """Also gives the address that it prints."""
        process = self.launch("workbench", *words)
        assert process.stdout
        address = process.stdout.readline().strip()
        self.assertRegex(address, r"^http://127\.0\.0\.1:\d+/#token=[0-9a-f]{32}$")
        return Client(process, int(address.split(":")[2].split("/")[0])), address
