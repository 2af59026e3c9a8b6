"""`jertl serve` beside a server that forgets messages, sets limits or refuses."""
import os
import shutil
import signal
from contextlib import closing

from cluster_case import ClusterCase, deposits
from nats_operator import Operator
from nats_servers import Client, api, eventually

OPERATIONS = ["STREAM.INFO.{}", "STREAM.CREATE.{}", "STREAM.MSG.GET.{}", "CONSUMER.CREATE.{}", "CONSUMER.CREATE.{}.>",
              "CONSUMER.MSG.NEXT.{}.*", "CONSUMER.DELETE.{}.*"]
WORKER_SUBJECTS = ["app.out.*", *("$JS.API." + each.format(name)
                                  for each in OPERATIONS for name in ("app_in", "app_out"))]
PUBLISHER_SUBJECTS = ["app.in.*", "$JS.API.STREAM.INFO.app_in", "$JS.API.STREAM.CREATE.app_in"]


class ForgetfulServer(ClusterCase):
    def setUp(self) -> None:
        super().setUp()
        self.server = self.start_server()
        self.make_streams()

    def pass_over_others(self) -> None:
        last = self.send(deposits(range(5)), partition=1)[-1]
        worker = self.serve()
        worker.says("serving")
        eventually(lambda: f"app.in.0 {last} " in self.jertl("dump", "--db", "db").stdout, "the bookmark to move")
        worker.stop()

    def make_streams_anew(self) -> None:
        for side in ("in", "out"):
            api(self.server, f"STREAM.DELETE.app_{side}")
        self.make_streams()

    def test_a_log_that_comes_back_from_an_older_copy_is_refused(self) -> None:
        self.send(deposits([1]))
        self.server.process.terminate()
        self.server.process.wait()
        shutil.copytree(self.server.folder / "data", self.folder / "older")
        self.server.start()
        self.pass_over_others()
        self.server.kill()
        shutil.rmtree(self.server.folder / "data")
        shutil.move(self.folder / "older", self.server.folder / "data")
        self.server.start()
        self.send(deposits(range(100, 107)))
        self.assertIn("another log or an older copy", self.serve().ends(4))

    def test_a_log_that_is_made_anew_is_refused_even_if_its_telling_message_is_gone(self) -> None:
        self.pass_over_others()
        self.make_streams_anew()
        self.send(deposits(range(100, 107)))
        self.assertIn("message 5 of app_in is not the one", self.serve().ends(4))
        api(self.server, "STREAM.MSG.DELETE.app_in", seq=5)
        self.assertIn("message 1 of app_in is not the one", self.serve().ends(4))

    def test_a_running_worker_notices_too(self) -> None:
        self.pass_over_others()
        worker = self.serve()
        worker.says("serving")
        worker.process.send_signal(signal.SIGSTOP)
        self.make_streams_anew()
        self.send(deposits(range(2)))
        self.send(deposits(range(9)), partition=1)
        worker.process.send_signal(signal.SIGCONT)
        self.assertIn("another log", worker.ends(4))


class StrictServer(ClusterCase):
    def test_a_limit_on_batches_only_makes_them_smaller(self) -> None:
        self.start_server("jetstream { store_dir: data, limits { max_request_batch: 3 } }")
        self.make_streams()
        self.send(deposits(range(10)))
        self.serve()
        self.wait_for_answers(10)

    def test_a_stream_that_drops_what_has_been_read_is_refused(self) -> None:
        server = self.start_server()
        self.write("deposit.jsonl", '{"customer": "c1"}')
        for retention in ("interest", "workqueue"):
            api(server, "STREAM.CREATE.app_in", name="app_in", subjects=["app.in.*"], retention=retention)
            self.assertIn("retention `limits`", self.serve().ends(4))
            self.jertl("publish", *self.where(), "--partitions", "1", "--by", "customer", "deposit.jsonl", status=4)
            api(server, "STREAM.DELETE.app_in")

    def test_a_stream_that_will_never_take_the_answers_is_refused(self) -> None:
        server = self.start_server()
        api(server, "STREAM.CREATE.app_out", name="app_out", subjects=["app.out.1"])
        self.assertIn("does not take the subject app.out.0", self.serve().ends(4))
        api(server, "STREAM.UPDATE.app_out", name="app_out", subjects=["app.out.>"], sealed=True)
        self.send(deposits([1]))
        self.assertIn("sealed", self.serve().ends(4))

    def test_an_empty_message_that_looks_like_the_servers_own_is_refused_as_any_other(self) -> None:
        server = self.start_server()
        self.make_streams()
        with closing(Client(server)) as client:
            for headers in (b"NATS/1.0\r\nStatus: 503", b"NATS/1.0 503", b"NATS/1.0 404 No Messages", b"NATS/1.0 100"):
                size = len(headers) + 4
                start = f"HPUB app.in.0 {client.inbox} {size} {size}\r\n".encode()
                client.socket.sendall(start + headers + b"\r\n" * 3)
                client.reply()
        worker = self.serve()
        self.wait_for_answers(4)
        worker.stop()
        self.send(deposits([1]))
        self.serve()
        self.wait_for_answers(5)
        self.assertEqual(["error" in answer for answer in self.messages("out")], [True] * 4 + [False])

    def test_credentials_that_are_withdrawn_end_the_worker(self) -> None:
        server = self.start_server("authorization { token: first }")
        os.environ["NATS_TOKEN"] = "first"
        worker = self.serve()
        worker.says("serving")
        server.kill()
        settings = server.folder / "conf"
        settings.write_text(settings.read_text().replace("token: first", "token: second"))
        server.start()
        self.assertIn("Authorization Violation", worker.ends(4))


class Credentials(ClusterCase):
    def setUp(self) -> None:
        super().setUp()
        self.operator = Operator(self.folder)
        self.start_server(self.operator.settings)
        self.write("deposit.jsonl", '{"customer": "c1", "amount": 5}')

    def test_a_file_of_credentials_with_the_documented_permissions_is_enough(self) -> None:
        self.assertIn("cannot connect", self.serve().ends(4))
        os.environ["NATS_CREDS"] = self.operator.credentials("publisher", PUBLISHER_SUBJECTS)
        self.jertl("publish", *self.where(), "--partitions", "1", "--by", "customer", "deposit.jsonl")
        os.environ["NATS_CREDS"] = self.operator.credentials("worker", WORKER_SUBJECTS)
        for store in ("db", "replayed"):
            worker = self.serve(store=store)
            worker.says("at message 1, lag 0")
            worker.stop()
            self.assertNotIn("Violation", worker.said())
            self.assertEqual(self.values("account", store), [{"customer": "c1", "balance": 5}])

    def test_a_missing_permission_ends_the_worker_with_its_subject(self) -> None:
        os.environ["NATS_CREDS"] = self.operator.credentials("worker", [s for s in WORKER_SUBJECTS if "NEXT" not in s])
        self.assertRegex(self.serve().ends(4), r"refuses this user: .*CONSUMER\.MSG\.NEXT\.app_in")
