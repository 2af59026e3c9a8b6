"""Whom `jertl http` refuses, what it bounds, and that it goes on serving afterwards."""
import json
import os
import socket
from concurrent.futures import ThreadPoolExecutor
from unittest import mock

from http_case import HttpCase, answer_on, next_event, order, wait_until

DECIDE = b"POST /v1/decide HTTP/1.1\r\nHost: localhost\r\n"
HEALTH = b"GET /healthz HTTP/1.1\r\nHost: localhost\r\n\r\n"
ENDLESS = "rule count_up: n ~ x --> n := <<x + 1>>\n"


class Access(HttpCase):
    def test_a_web_page_of_another_site_is_refused(self) -> None:
        server = self.shop()
        for host in "shop.example", "127.0.0.1.example", "localhost.example:80", "":
            self.assert_refused(server.ask("/v1/facts/order", Host=host), 403, "Host")
        for origin in "http://shop.example", "null", f"http://127.0.0.1:{server.port + 1}":
            self.assert_refused(server.ask("/v1/changes", {}, Origin=origin), 403, "Origin")
        for host in "LocalHost:9", "[::1]:9", "[::1]", "127.0.0.1":
            self.assertEqual(server.ask("/v1/decide", {}, Host=host, Origin=f"http://{host}").status, 200)

    def test_an_address_beyond_loopback_needs_a_token(self) -> None:
        # The rules are missing too, so nothing listens even if this refusal is not made.
        self.assertIn("needs a token", self.jertl("http", "none.jertl", "--listen", "0.0.0.0:0", status=2).stderr)
        self.write("token", "\n")
        self.assertIn("one word", self.jertl("http", "none.jertl", "--token-file", "token", status=2).stderr)
        self.assertIn("HOST:PORT", self.jertl("http", "none.jertl", "--listen", "8181", status=2).stderr)

    def test_a_port_that_is_taken_is_reported_before_the_store_is_made(self) -> None:
        address = f"127.0.0.1:{self.shop().port}"
        self.assertIn("in use", self.jertl("http", "shop.jertl", "--db", "db", "--listen", address, status=2).stderr)
        self.assertFalse((self.folder / "db").exists())

    def test_a_token_is_needed_for_all_but_health_and_is_never_written(self) -> None:
        self.write("token", "sesame42\n")
        with mock.patch.dict(os.environ, JERTL_TOKEN="sesame42"):
            from_environment = self.shop("--log", "log")
        for server in from_environment, self.shop("--log", "log", "--token-file", "token"):
            for path in "/metrics", "/v1/events", "/v1/facts/order", "/nothing":
                self.assert_refused(server.ask(path), 401, "Bearer")
            for wrong in "Bearer sesame4", "Bearer sesame42sesame42", "Basic sesame42", "Bearer", "sesame42":
                self.assertEqual(server.ask("/v1/decide", {}, Authorization=wrong).status, 401)
            self.assertEqual(server.ask("/healthz").status, 200)
            self.assertEqual(server.ask("/metrics", Authorization="bearer sesame42", Host="a.example").status, 200)
            self.assertEqual(server.ask("/v1/decide", {}, Authorization="Bearer sesame42").status, 200)
            server.process.terminate()
            self.assertNotIn("sesame", "".join(server.process.communicate()) + (self.folder / "log").read_text())

    def test_read_only_refuses_changes_alone(self) -> None:
        server = self.shop("--read-only")
        self.assert_refused(server.ask("/v1/changes", {}), 403, "--read-only")
        self.assertEqual(len(server.get("/v1/decide", {"order": [order(7)]})["facts"]["discount"]), 1)

    def test_no_request_reads_a_file(self) -> None:
        self.write("private.jertl", "hidden words\n")
        server = self.shop()
        answers = [server.ask(path, {"conditions": 'import "private.jertl"'}) for path in ("/v1/query", "/v1/why")]
        answers += [server.ask(path) for path in ("/private.jertl", "/v1/facts/..%2Fprivate.jertl")]
        self.assertEqual([answer.status for answer in answers], [400, 400, 404, 200])
        self.assertFalse(any("hidden" in answer.text for answer in answers))


class Clients(HttpCase):
    def test_the_forms_of_http_that_clients_use_are_read(self) -> None:
        server = self.shop()
        link = self.link(server, DECIDE + b"Transfer-Encoding: chunked\r\n\r\n1\r\n{\r\n1\r\n}\r\n0\r\n\r\n")
        self.assertEqual(answer_on(link).status, 200)
        link.sendall(DECIDE + b"Expect: 100-continue\r\nContent-Length: 2\r\n\r\n")
        self.assertEqual(link.recv(100), b"HTTP/1.1 100 Continue\r\n\r\n")
        link.sendall(b"{}")
        self.assertEqual(answer_on(link).status, 200)
        link.sendall(HEALTH + HEALTH.replace(b"GET", b"HEAD") + b"GET /healthz HTTP/1.0\r\n\r\n")
        with link.makefile("rb") as stream:
            answers = stream.read()
        self.assertEqual((answers.count(b" 200 OK"), answers.count(b'{"status":"ok"}')), (3, 2))

    def test_what_is_too_long_or_not_http_is_refused(self) -> None:
        server = self.shop("--max-body", "1K", "--max-depth", "20")
        self.assertEqual(server.ask("/v1/decide", b"{}".ljust(1024)).status, 200)
        for size in 1025, 3_000_000:
            self.assert_refused(server.ask("/v1/decide", b"{}".ljust(size)), 413, "--max-body")
        self.assert_refused(server.ask("/v1/decide", b"[" * 500), 400, "--max-depth")
        self.assert_refused(self.shop().ask("/v1/query", {"conditions": " " * 20_000}), 413, "16384")
        chunked = DECIDE + b"Transfer-Encoding: chunked\r\n\r\n"
        for sent, status, words in [
            (chunked + (b"200\r\n" + b" " * 512 + b"\r\n") * 3, 413, "--max-body"),
            (DECIDE + b"Name: value\r\n" * 2000, 431, "16384"),
            (b"GET /" + b"x" * 20_000, 431, "16384"),
            (b"hello\r\n\r\n", 400, "not an HTTP"),
            (DECIDE + b"Host: localhost\r\n\r\n", 400, "not an HTTP"),
            (DECIDE + b"Transfer-Encoding: gzip\r\n\r\n", 400, "not an HTTP"),
            (DECIDE + b"Content-Length: 1\r\nContent-Length: 2\r\n\r\n", 400, "not an HTTP"),
        ]:
            self.assert_refused(answer_on(self.link(server, sent)), status, words)
        # Newer versions of Beast give up on a chunk's endless header before our limit does.
        endless = answer_on(self.link(server, chunked + b"1;" + b"x" * 20_000))
        status, words = (400, "bad chunk extension") if endless.status == 400 else (431, "16384")
        self.assert_refused(endless, status, words)
        self.assertEqual(server.ask("/healthz").status, 200)

    def test_slow_and_idle_clients_are_sent_away_but_a_reader_of_events_is_not(self) -> None:
        server = self.shop("--client-timeout", "1")
        events, idle = self.follow(server), self.link(server)
        for link in [self.link(server, sent) for sent in (DECIDE, DECIDE + b"Content-Length: 9\r\n\r\n{")]:
            self.assert_refused(answer_on(link), 408, "--client-timeout")
        self.assertEqual(idle.recv(1), b"")
        self.assertEqual(events.readline(), b": still here\n")
        server.add("note", 1)
        self.assertEqual(next_event(events)["id"], "1")

    def test_connections_past_the_limit_are_refused_until_one_closes(self) -> None:
        server = self.shop("--max-connections", "2")
        first, _ = self.link(server), self.link(server)
        self.assert_refused(server.ask("/healthz"), 503, "--max-connections")
        first.close()
        wait_until(lambda: server.ask("/healthz").status == 200)

    def test_a_reader_that_falls_behind_is_told_so_and_holds_up_no_change(self) -> None:
        server = self.shop("--max-backlog", "100K")
        link = self.link(server, b"GET /v1/events HTTP/1.1\r\nHost: localhost\r\n\r\n")
        link.recv(1, socket.MSG_PEEK)
        fact = {"kind": "note", "value": "x" * 500_000}
        for verb in ("add", "remove") * 15:
            server.get("/v1/changes?show=none", {verb: [fact]})
        with link.makefile("rb") as stream:
            last_event = stream.read().split(b"\n\n")[-2]
        self.assertRegex(last_event, b"^event: error\ndata: .*--max-backlog")

    def test_a_client_that_takes_no_answer_is_dropped(self) -> None:
        self.write("note.json", json.dumps(["x" * 1_000_000]))
        server = self.shop("note.json", "--client-timeout", "1")
        link = self.link(server, b"GET /v1/facts/note HTTP/1.1\r\nHost: localhost\r\n\r\n" * 100)
        link.recv(1, socket.MSG_PEEK)
        wait_until(lambda: server.metric("jertl_connections") == 1)
        self.assertLess(server.metric('jertl_requests_total{route="/v1/facts'), 100)


class Work(HttpCase):
    def test_endless_work_is_stopped_and_those_who_waited_too_long_are_told(self) -> None:
        self.write("endless.jertl", ENDLESS)
        server = self.serve("endless.jertl", "--timeout", "0.3", "--threads", "1", "--max-steps", "1000000000")
        self.assert_refused(server.ask("/v1/changes", {"add": [{"kind": "n", "value": 1}]}), 422, "--timeout")
        body = b'{"n": [1]}'
        links = [self.link(server, DECIDE + b"Content-Length: %d\r\n\r\n" % len(body)) for _ in range(6)]
        for link in links:
            link.sendall(body)
        with ThreadPoolExecutor(6) as pool:
            answers = list(pool.map(answer_on, links))
        self.assertEqual({answer.status for answer in answers}, {422, 503})
        self.assertTrue(all("--timeout" in answer.message for answer in answers))
        self.assertEqual(server.get("/v1/decide", {}), {"facts": {"n": []}})

    def test_health_and_changes_are_answered_while_every_fork_is_busy(self) -> None:
        self.write("endless.jertl", ENDLESS)
        server = self.serve("endless.jertl", "--timeout", "600", "--threads", "1", "--max-steps", "1000000000")
        busy = self.link(server, DECIDE + b'Content-Length: 10\r\n\r\n{"n": [1]}')
        for number in range(5):
            self.assertEqual(server.get("/healthz"), {"status": "ok"})
            self.assertEqual(len(server.add("note", number)["added"]), 1)
        busy.setblocking(False)
        self.assertRaises(BlockingIOError, busy.recv, 1)

    def test_work_and_answers_that_need_too_much_memory_are_refused(self) -> None:
        self.write("copy.jertl", "rule copy: text ~ t, place ~ p --> copy := [p, t]\n")
        server = self.serve("copy.jertl", "--max-memory", "64M", "--timeout", "200")
        doubling = "v0 := \"{}\" ".format("x" * 1000) + " ".join(f"v{n + 1} := [v{n}, v{n}]" for n in range(40))
        for path, body in [("/v1/query", {"conditions": "x := <<range(0, 1000000000)>>"}),
                           ("/v1/query", {"conditions": doubling}),
                           ("/v1/decide", {"text": ["x" * 1_000_000], "place": list(range(5000))})]:
            self.assert_refused(server.ask(path, body), 422, "--max-memory")
        self.assertEqual(server.get("/v1/decide", {"text": ["a"], "place": [1]}), {"facts": {"copy": [[1, "a"]]}})
