"""Real nats-server processes on loopback, and enough of a client to write to their streams and read them back."""
import json
import random
import socket
import subprocess
import time
from collections.abc import Callable, Iterable, Sequence
from contextlib import closing, suppress
from pathlib import Path
from typing import Any

PATIENCE = 180  # seconds


def eventually(attempt: Callable[[], Any], what: str) -> Any:
    """Repeats `attempt` until it gives something true. A server that is away counts as not yet."""
    deadline, cause = time.monotonic() + PATIENCE, ""
    while time.monotonic() < deadline:
        try:
            if result := attempt():
                return result
        except OSError as error:
            cause = f": {error}"
        time.sleep(0.02)
    raise AssertionError(f"waited in vain for {what}{cause}")


def free_ports(count: int) -> list[int]:
    """They lie below the ports of outgoing connections, which could take one while its server is down."""
    ports: set[int] = set()
    while len(ports) < count:
        port = random.SystemRandom().randrange(12000, 32000)
        with suppress(OSError), socket.create_server(("127.0.0.1", port)):
            ports.add(port)
    return list(ports)


class Server:
    def __init__(self, folder: Path, port: int, settings: str = "") -> None:
        folder.mkdir()
        self.folder, self.port, self.url = folder, port, f"nats://127.0.0.1:{port}"
        (folder / "conf").write_text(f"listen: 127.0.0.1:{port}\njetstream {{ store_dir: data }}\n{settings}\n")
        self.start()

    def start(self) -> None:
        log = self.folder / "log"
        with log.open("w") as output:
            self.process = subprocess.Popen(["nats-server", "-c", "conf"], cwd=self.folder, stderr=output)
        eventually(lambda: "Server is ready" in log.read_text() or self.process.poll() is not None, "nats-server")
        assert self.process.poll() is None, log.read_text()

    def kill(self) -> None:
        self.process.kill()
        self.process.wait()


class Client:
    """Each call raises OSError if the server is away, is silent or refuses."""

    def __init__(self, server: Server, patience: float = PATIENCE) -> None:
        self.socket = socket.create_connection(("127.0.0.1", server.port), timeout=patience)
        self.incoming = self.socket.makefile("rb")
        self.socket.sendall(b'CONNECT {"verbose":false,"headers":true,"no_responders":true}\r\n')
        self.inbox = f"_INBOX.{self.socket.getsockname()[1]}.{time.monotonic_ns()}"
        self.socket.sendall(f"SUB {self.inbox} 1\r\n".encode())

    def close(self) -> None:
        self.incoming.close()
        self.socket.close()

    def send(self, subject: str, texts: Iterable[bytes]) -> None:
        start = f"PUB {subject} {self.inbox}".encode()
        self.socket.sendall(b"".join(b"%s %d\r\n%s\r\n" % (start, len(text), text) for text in texts))

    def receive(self) -> Any:
        while line := self.incoming.readline():
            words = line.split()
            if words[0] == b"PING":
                self.socket.sendall(b"PONG\r\n")
            elif words[0] in (b"MSG", b"HMSG"):
                whole = self.incoming.read(int(words[-1]) + 2)
                body = whole[int(words[-2]) if words[0] == b"HMSG" else 0:-2]
                if not body:
                    raise OSError(whole.decode().strip())
                return json.loads(body)
        raise OSError("the server has closed the connection")

    def reply(self) -> Any:
        reply = self.receive()
        if "error" in reply:
            raise OSError(reply["error"]["description"])
        return reply


def api(server: Server, operation: str, patience: float = PATIENCE, **request: Any) -> Any:
    with closing(Client(server, patience)) as client:
        client.send(f"$JS.API.{operation}", [json.dumps(request).encode() if request else b""])
        return client.reply()


def append(server: Server, subject: str, texts: Sequence[bytes]) -> list[int]:
    """Gives the numbers of the new messages."""
    with closing(Client(server)) as client:
        client.send(subject, texts)
        return [client.reply()["seq"] for _ in texts]


def insist(server: Server, operation: str, **request: Any) -> Any:
    """For a request that may be repeated. A cluster that has lost a server leaves some unanswered."""
    return eventually(lambda: api(server, operation, 1, **request), operation)


def count(server: Server, stream: str) -> int:
    return int(insist(server, f"STREAM.INFO.{stream}")["state"]["messages"])


def read(server: Server, stream: str, subject: str) -> list[Any]:
    config = {"filter_subject": subject, "ack_policy": "none", "mem_storage": True, "num_replicas": 1,
              "inactive_threshold": PATIENCE * 10**9}
    consumer = insist(server, f"CONSUMER.CREATE.{stream}", stream_name=stream, config=config)
    with closing(Client(server, 10)) as client:
        client.send(f"$JS.API.CONSUMER.MSG.NEXT.{stream}.{consumer['name']}", [b"%d" % consumer["num_pending"]])
        return [client.receive() for _ in range(consumer["num_pending"])]
