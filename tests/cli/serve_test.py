"""`jertl serve` on one server: its answers, and what it does about crashes, lost disks, rivals and damaged logs."""
import json
import random
import shutil
import signal
from typing import Any

from cluster_case import BANK, ClusterCase, deposits
from nats_servers import api, append, count, eventually
from scratch_case import envelopes, lines

GRAPH = """
rule near: edge ~ [a, b] --> path := [a, b]
rule far: path ~ [a, b]  edge ~ [b, c] --> path := [a, c]
rule size: n := <<len(collect(edge ~ e --> e))>> --> edges := n
rule share: split ~ n --> share := <<60 / n>>
"""


def mixed_message(dice: random.Random, number: int) -> Any:
    edge = envelopes("edge", [[dice.randrange(9), dice.randrange(9)]])
    deposit = deposits([number])[0]["add"]
    return dice.choice([{"add": edge}, {"remove": edge}, {"remove": edge}, {"add": deposit}, {"add": deposit + edge},
                        {"add": edge + deposit + envelopes("split", [dice.randrange(4)])}, {"add": [number]}])


class ServeTest(ClusterCase):
    def setUp(self) -> None:
        super().setUp()
        self.server = self.start_server()

    def balance(self, store: str = "db") -> int:
        return sum(account["balance"] for account in self.values("account", store))

    def run_through(self, numbers: range, store: str = "db") -> None:
        last = self.send(deposits(numbers))[-1]
        worker = self.serve(store=store)
        eventually(lambda: last in self.answered(), "the last answer")
        worker.stop()

    def test_messages_that_share_a_commit_get_the_answers_of_stream(self) -> None:
        self.write("rules.jertl", BANK + GRAPH)
        dice = random.Random(1)
        messages = [mixed_message(dice, number) for number in range(400)]
        self.make_streams()
        self.send(messages)
        worker = self.serve()
        self.wait_for_answers(len(messages))
        worker.says("lag 0")
        worker.stop()

        answers = self.messages("out")
        printed = self.jertl("stream", "rules.jertl", stdin=lines(messages)).stdout.splitlines()
        self.assertEqual(len(answers), len(printed))
        for number, (answer, line) in enumerate(zip(answers, printed), 1):
            expected = json.loads(line.replace(f"<stdin>:{number}", "<message>:1"))
            self.assertEqual(answer, {"message": number, **expected})
        self.assertTrue(any("by zero" in str(answer) for answer in answers))
        self.jertl("verify", "--db", "db")

    def test_it_makes_the_streams_and_answers_any_bytes_with_an_error(self) -> None:
        self.serve("--show", "account").says("serving after message 0")
        wrong = [b"", b"{", b"\xff\x00\n", b"[" * 100_000, b"{}\n{}", b'{"add": [{"kind": "$log", "value": 1}]}']
        self.send([*wrong, *deposits([5])])
        self.wait_for_answers(len(wrong) + 1)
        *errors, last = self.messages("out")
        self.assertEqual([list(error) for error in errors], [["message", "error"]] * len(wrong))
        self.assertEqual(last, {"message": 7, "added": envelopes("account", [{"customer": "c5", "balance": 5}]),
                                "removed": []})

    def test_an_answer_past_the_limit_is_abridged_and_its_change_stands(self) -> None:
        self.make_streams(max_msg_size=1000)
        self.serve()
        self.send([{"add": envelopes("note", ["x" * 2000])}])
        self.wait_for_answers(1)
        self.assertEqual(self.messages("out"), [{"message": 1, "omitted": {"bytes": 2063}}])
        self.assertEqual(self.values("note"), ["x" * 2000])

    def test_a_worker_killed_at_random_neither_loses_nor_repeats(self) -> None:
        self.make_streams(duplicate_window=0)
        dice, sent = random.Random(2), 0
        for _ in range(6):
            worker = self.serve()
            self.send(deposits(range(sent, sent + 500)))
            self.wait_for_answers(sent + dice.randrange(1, 300))
            worker.kill()
            sent += 500
        self.run_through(range(sent, sent + 1))
        self.assertEqual(self.answered(), list(range(1, sent + 2)))
        self.assertEqual(self.balance(), sum(range(sent + 1)))

    def test_pending_answers_travel_through_a_dump(self) -> None:
        self.make_streams(max_msgs=3, discard="new")
        self.send(deposits(range(10)))
        worker = self.serve()
        worker.says("waiting: cannot store a message")
        worker.kill()
        self.jertl("restore", "--db", "moved", stdin=self.jertl("dump", "--db", "db").stdout)
        config = api(self.server, "STREAM.INFO.app_out")["config"]
        api(self.server, "STREAM.UPDATE.app_out", **{**config, "max_msgs": -1})
        self.run_through(range(10, 11), "moved")
        self.assertEqual(self.answered(), list(range(1, 12)))
        self.assertEqual(self.balance("moved"), sum(range(11)))

    def test_a_lost_disk_is_replayed_from_a_backup_or_from_nothing_in_silence(self) -> None:
        self.make_streams()
        self.run_through(range(20))
        self.jertl("backup", "--db", "db", "backup")
        self.run_through(range(20, 40))
        self.run_through(range(40, 41), "backup")
        api(self.server, "STREAM.PURGE.app_out", seq=30)
        self.run_through(range(41, 42), "new")
        self.assertEqual(self.answered(), list(range(30, 43)))
        self.assertEqual((self.balance("backup"), self.balance("new")), (sum(range(41)), sum(range(42))))

    def test_only_the_answers_that_are_missing_are_sent(self) -> None:
        self.make_streams()
        self.send(deposits(range(4)))
        append(self.server, "app.out.0", [b'{"message":%d,"added":[],"removed":[]}' % number for number in (1, 3)])
        self.run_through(range(4, 5))
        self.assertEqual(self.answered(), [1, 3, 2, 4, 5])

    def test_a_replay_keeps_the_outcomes_that_were_answered(self) -> None:
        self.make_streams()
        self.send([{"add": envelopes("note", [1, 2, 3])}, {"add": envelopes("note", [4, 5])}])
        worker = self.serve("--max-facts", "2")
        self.wait_for_answers(2)
        worker.stop()
        self.run_through(range(1), "roomy")
        self.assertEqual(self.values("note", "roomy"), [4, 5])
        said = self.serve("--max-facts", "1", store="cramped").ends(3)
        self.assertIn("message 2 has been answered as a success, but now fails", said)

    def test_rival_workers_on_one_store_or_on_two_corrupt_nothing(self) -> None:
        self.make_streams(duplicate_window=0)
        workers = [self.serve(store=store) for store in ("db", "db", "other")]
        for worker in workers:
            worker.says("serving")
        for start in range(0, 300, 30):
            self.send(deposits(range(start, start + 30)))
            self.wait_for_answers(start + 30)
        eventually(lambda: self.balance() == self.balance("other") == sum(range(300)), "both stores")
        for worker in workers:
            worker.stop()
        self.assertEqual(sorted(self.answered()), list(range(1, 301)))

    def test_a_gap_in_the_log_stops_the_worker(self) -> None:
        self.make_streams()
        self.run_through(range(3))
        self.send(deposits(range(3, 6)))
        api(self.server, "STREAM.MSG.DELETE.app_in", seq=5)
        self.assertIn("no longer holds message 5", self.serve().ends(4))
        api(self.server, "STREAM.PURGE.app_in")
        self.assertIn("no longer holds message 4", self.serve().ends(4))
        self.assertEqual((self.balance(), count(self.server, "app_out")), (3, 3))

    def test_an_idle_partition_keeps_up_with_a_log_that_is_trimmed(self) -> None:
        self.make_streams()
        self.send(deposits(range(5)), partition=1)
        worker = self.serve()
        worker.says("serving")
        eventually(lambda: '"app.in.0 5 ' in self.jertl("dump", "--db", "db").stdout, "the bookmark to move")
        worker.stop()
        api(self.server, "STREAM.PURGE.app_in")
        self.run_through(range(1))
        self.assertEqual(self.answered(), [6])

    def test_a_store_refuses_another_partition_and_another_log(self) -> None:
        self.make_streams()
        self.run_through(range(2))
        self.assertIn("follows app.in.0, so it cannot follow app.in.1", self.serve(partition=1).ends(4))
        api(self.server, "STREAM.DELETE.app_in")
        worker = self.serve()
        worker.says("app_in ends at message 0, but the store has followed it to message 2")
        worker.kill()
        self.send(deposits(range(3)))
        self.assertIn("this is another log", self.serve().ends(4))
        self.assertIn("app_out holds the answer to another message 1", self.serve(store="new").ends(4))

    def test_the_worker_waits_for_a_server_that_is_away(self) -> None:
        self.make_streams()
        self.send(deposits([1]))
        self.server.kill()
        worker = self.serve()
        worker.says("waiting: cannot connect")
        self.server.start()
        self.wait_for_answers(1)
        self.server.process.terminate()
        self.server.process.wait()
        self.server.start()
        self.send(deposits([2]))
        self.wait_for_answers(2)
        self.assertEqual(self.answered(), [1, 2])
        self.server.kill()
        worker.stop()

    def test_sigterm_rolls_back_an_endless_message_and_leaves_it_unanswered(self) -> None:
        self.write("rules.jertl", 'rule spin: top ~ t<<{"n": n}>> --> t :+ {"n": <<n + 1>>}')
        self.make_streams()
        self.send([{"add": envelopes("top", [{"n": 0}])}])
        worker = self.serve("--max-steps", "1000000000000")
        worker.says("serving")
        worker.process.send_signal(signal.SIGTERM)
        self.assertIn("stopped at message 0", worker.ends(0))
        self.assertEqual((self.facts(), self.answered()), ("", []))

    def test_without_its_second_program_jertl_says_what_is_missing(self) -> None:
        alone = shutil.copy(str(shutil.which("jertl")), self.folder)
        done = self.attempt([alone, "serve", "--db", "db", *self.where()])
        self.assertEqual(done.returncode, 2)
        self.assertIn("libnats-dev", done.stderr)
