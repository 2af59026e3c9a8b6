"""A test case with servers and workers of its own, for the application `app`."""
import json
import os
import shutil
import signal
import subprocess
import unittest
from collections.abc import Iterable
from pathlib import Path
from typing import Any
from unittest import mock

from nats_servers import PATIENCE, Server, api, append, count, eventually, free_ports, read
from scratch_case import ScratchCase, envelopes

# A deposit is used up as it is booked, so one that ran twice or never shows in the balance.
BANK = """
kind account key "customer"

rule open:
    deposit ~ {"customer": c}
    not account ~ {"customer": c}
  -->
    account :+ {"customer": c, "balance": 0}

rule book:
    deposit ~ d<<{"customer": c, "amount": n}>>
    account ~ a<<{"customer": c}>>
  -->
    a :+ {"balance": <<a.balance + n>>}
    d :- _

rule rank: account ~ {"customer": c, "balance": b}  tier ~ {"name": t, "from": <<@ <= b>>} --> rank := [c, t]
"""


def deposits(numbers: Iterable[int]) -> list[dict[str, Any]]:
    return [{"add": envelopes("deposit", [{"id": n, "customer": f"c{n % 7}", "amount": n}])} for n in numbers]


class Worker:
    def __init__(self, process: "subprocess.Popen[bytes]", log: Path) -> None:
        self.process, self.log = process, log

    def said(self) -> str:
        return self.log.read_text(encoding="utf-8")

    def says(self, text: str) -> None:
        eventually(lambda: text in self.said() or self.process.poll() is not None, f"the worker to say `{text}`")
        assert text in self.said(), self.said()

    def ends(self, status: int) -> str:
        assert self.process.wait(PATIENCE) == status, self.said()
        return self.said()

    def stop(self) -> None:
        self.says("serving")
        self.process.send_signal(signal.SIGTERM)
        self.ends(0)

    def kill(self) -> None:
        self.process.kill()
        self.process.wait()


@unittest.skipUnless(shutil.which("jertl-nats"), "jertl was built without libnats")
class ClusterCase(ScratchCase):
    def setUp(self) -> None:
        super().setUp()
        plain = {name: value for name, value in os.environ.items() if not name.startswith("NATS_")}
        self.enterContext(mock.patch.dict(os.environ, plain, clear=True))
        self.servers: list[Server] = []
        self.workers: list[Worker] = []
        self.write("rules.jertl", BANK)

    def start_server(self, settings: str = "", port: int | None = None) -> Server:
        server = Server(self.folder / f"server-{len(self.servers)}", port or free_ports(1)[0], settings)
        self.addCleanup(server.kill)
        self.servers.append(server)
        return server

    def make_streams(self, **limits_of_answers: Any) -> None:
        """The duplicate window is as good as none, so it can hide nothing."""
        api(self.servers[0], "STREAM.CREATE.app_in", name="app_in", subjects=["app.in.*"])
        api(self.servers[0], "STREAM.CREATE.app_out", name="app_out", subjects=["app.out.*"],
            **{"duplicate_window": 100_000_000, **limits_of_answers})

    def where(self) -> list[str]:
        assert self.servers
        return ["--nats", ",".join(server.url for server in self.servers), "--name", "app"]

    def serve(self, *words: str, store: str = "db", partition: int = 0) -> Worker:
        log = self.folder / f"worker-{len(self.workers)}.log"
        command = ["jertl", "serve", "rules.jertl", "--db", store, "--partition", str(partition), *self.where(), *words]
        with log.open("w") as output:
            worker = Worker(subprocess.Popen(command, cwd=self.folder, stderr=output), log)
        self.addCleanup(worker.kill)
        self.workers.append(worker)
        return worker

    def send(self, messages: Iterable[Any], partition: int = 0) -> list[int]:
        texts = [each if isinstance(each, bytes) else json.dumps(each).encode() for each in messages]
        return append(self.servers[0], f"app.in.{partition}", texts)

    def wait_for_answers(self, least: int) -> None:
        def has_enough() -> bool:
            assert self.workers[-1].process.poll() is None, self.workers[-1].said()
            return count(self.servers[0], "app_out") >= least
        eventually(has_enough, f"{least} answers")

    def messages(self, side: str, partition: int | str = 0) -> Any:
        return eventually(lambda: [read(self.servers[0], f"app_{side}", f"app.{side}.{partition}")], "a stream")[0]

    def answered(self) -> list[int]:
        return [answer["message"] for answer in self.messages("out")]
