"""`jertl http` over time: kills, reloads, its log, and its end."""
import json
import resource
import signal
import threading
from concurrent.futures import ThreadPoolExecutor
from typing import Any

from http_case import SHOP, HttpCase, answer_on, next_event, order, wait_until
from scratch_case import PATIENCE


def rate(percent: int) -> str:
    return f"const percent: {percent}\n"


class Life(HttpCase):
    def setUp(self) -> None:
        super().setUp()
        self.write("rate.jertl", rate(10))
        self.write("shop.jertl", 'import "rate.jertl"\n' + SHOP.replace("0.1", "percent / 100"))

    def logged(self, name: str = "log") -> list[Any]:
        return [json.loads(line) for line in (self.folder / name).read_text().splitlines()]

    def test_a_change_that_was_answered_outlasts_a_kill(self) -> None:
        for number in range(10, 14):
            server = self.shop("--db", "db")
            self.assertEqual([fact["order"] for fact in server.get("/v1/facts/discount")["facts"]],
                             [*range(10, number), 1])
            server.add("order", order(number, 110))
            server.get("/v1/decide", {"order": [order(99)]})
            server.process.kill()
            server.process.wait()
        self.jertl("verify", "--db", "db")

    def test_a_store_that_cannot_be_written_gives_503_and_decisions_go_on(self) -> None:
        server = self.shop("--db", "db")
        resource.prlimit(server.process.pid, resource.RLIMIT_FSIZE, (0, resource.RLIM_INFINITY))
        self.assertEqual(server.ask("/v1/changes", {"add": [{"kind": "order", "value": order(7)}]}).status, 503)
        self.assertEqual(len(server.get("/v1/decide", {"order": [order(7)]})["facts"]["discount"]), 1)

    def test_reloads_under_load_give_no_failed_and_no_wrong_answer(self) -> None:
        server = self.shop("--db", "db", "--threads", "2")
        done = threading.Event()
        reloaded = [10]

        def decide() -> int:
            link, answers = server.connect(), 0
            while not done.is_set():
                least = reloaded[-1]
                link.request("POST", "/v1/decide", json.dumps({"order": [order(7, 200), order(8, 400)]}))
                small, large = json.load(link.getresponse())["facts"]["discount"]
                self.assertEqual(large["amount"], 2 * small["amount"])
                self.assertIn(small["amount"] / 2, range(least, reloaded[-1] + 2))
                answers += 1
            link.close()
            return answers

        with ThreadPoolExecutor(4) as pool:
            loads = [pool.submit(decide) for _ in range(4)]
            try:
                for percent in range(11, 19):
                    self.write("rate.jertl", rate(percent))
                    server.process.send_signal(signal.SIGHUP)
                    server.said("reloaded")
                    reloaded.append(percent)
                    self.assertEqual(server.get("/v1/facts/discount")["facts"][0]["amount"],
                                     (12050 * percent + 50) // 100 / 100)
            finally:
                done.set()
        self.assertGreater(sum(load.result() for load in loads), 8)

    def test_rules_that_fail_leave_the_old_ones_and_watch_sees_the_mended_import(self) -> None:
        server = self.shop("--watch")
        events = self.follow(server)
        for text, cause in [("const percent: ?\n", "rate.jertl:1:16: error"),
                            (rate(10) + "rule fail: order ~ _ --> x := <<1 / 0>>\n", "zero"),
                            ('import "later.jertl"\n', "cannot import")]:
            self.write("rate.jertl", text)
            self.assertIn(cause, server.said("the old rules go on serving"))
            self.assertEqual(server.get("/v1/decide", {"order": [order(7)]})["facts"]["discount"][0]["amount"], 20)
            wait_until(lambda: server.metric("jertl_last_reload_successful") == 0)
        self.write("later.jertl", rate(50))
        self.assertEqual(json.loads(next_event(events)["data"])["added"][0]["value"]["amount"], 60.25)
        self.assertEqual(server.get("/v1/decide", {"order": [order(7)]})["facts"]["discount"][0]["amount"], 100)
        wait_until(lambda: server.metric("jertl_last_reload_successful") == 1)

    def test_watch_sees_a_sheet_and_the_fingerprint_covers_it(self) -> None:
        self.write("post.jertl", 'table post: kg --> fee from "post.csv"\n'
                                 'rule r: parcel ~ p --> fee := <<post(p).fee>>')
        self.write("post.csv", "kg,fee\n-,3\n")
        server = self.serve("post.jertl", "--watch", "--log", "log")
        self.assertEqual(server.get("/v1/decide", {"parcel": [{"kg": 1}]}), {"facts": {"fee": [3]}})
        self.write("post.csv", "kg,fee\n-,4\n")
        server.said("reloaded")
        self.assertEqual(server.get("/v1/decide", {"parcel": [{"kg": 1}]}), {"facts": {"fee": [4]}})
        self.assertEqual(len({line["rules"] for line in self.logged()}), 2)

    def test_the_warnings_of_a_change_go_to_standard_error(self) -> None:
        server = self.shop()
        self.assertEqual(list(server.add("order", order(7, "many"))), ["added", "removed"])
        self.assertIn("warning", server.said("shop.jertl:4:"))

    def test_sigterm_finishes_what_has_begun(self) -> None:
        server = self.shop("--db", "db")
        body = json.dumps({"add": [{"kind": "note", "value": 1}]}).encode()
        begun = self.link(server, b"POST /v1/changes HTTP/1.1\r\nHost: localhost\r\nExpect: 100-continue\r\n"
                                  b"Content-Length: %d\r\n\r\n" % len(body))
        self.assertIn(b"100", begun.recv(100))
        idle, events = self.link(server), self.follow(server)
        server.process.terminate()
        self.assertEqual((idle.recv(1), next_event(events)), (b"", {}))
        begun.sendall(body)
        answer = answer_on(begun)
        self.assertEqual((answer.status, answer.headers["Connection"]), (200, "close"))
        self.assertEqual(server.process.wait(PATIENCE), 0)
        self.assertEqual(self.values("note"), [1])

    def test_the_log_tells_the_rules_apart_and_can_be_played_again(self) -> None:
        server = self.shop("--log", "log")
        answers = [server.ask("/v1/decide?show=discount", {"order": [one]}).json for one in (order(7, 150.0), {})]
        (self.folder / "log").rename(self.folder / "old")
        self.write("rate.jertl", rate(20))
        server.process.send_signal(signal.SIGHUP)
        fingerprint = server.said("reloaded").split()[-1]
        server.get("/v1/decide", {})
        old, [new] = self.logged("old"), self.logged()
        self.assertEqual([line["answer"] for line in old], answers)
        self.assertEqual((new["rules"], new["commit"]), (fingerprint, 1))
        self.assertNotEqual(old[0]["rules"], fingerprint)
        self.assertRegex(new["time"], r"^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d\.\d{3}Z$")

        self.write("rate.jertl", rate(10))
        again = self.serve(str(self.folder / "shop.jertl"), "shop.json", "--log", "again")
        self.assertEqual(again.get(f"/v1/decide?show={old[0]['show'][0]}", old[0]["input"]), old[0]["answer"])
        self.assertEqual(self.logged("again")[0]["rules"], old[0]["rules"])

    def test_a_decision_that_cannot_be_logged_is_not_given_and_leaves_no_half_line(self) -> None:
        server = self.shop("--log", "log")
        server.get("/v1/decide", {})
        room = (self.folder / "log").stat().st_size + 20
        resource.prlimit(server.process.pid, resource.RLIMIT_FSIZE, (room, resource.RLIM_INFINITY))
        self.assert_refused(server.ask("/v1/decide", {}), 503, "cannot write the log")
        self.assertEqual(len(self.logged()), 1)
