"""`jertl publish`, and how it and `jertl serve` reach a server."""
import os
import zlib
from typing import Any

from cluster_case import ClusterCase
from nats_servers import count
from scratch_case import Done, envelopes, lines


class PublishTest(ClusterCase):
    def publish(self, *words: str, stdin: str = '{"customer": 1}', status: int = 0) -> Done:
        return self.jertl("publish", *self.where(), "--partitions", "3", "--by", "customer", "order=-", *words,
                          stdin=stdin, status=status)

    def test_facts_go_by_the_documented_hash_and_the_rest_to_all(self) -> None:
        self.start_server()
        texts: list[tuple[Any, str]] = [("ada", "ada"), ("Zoë", "Zoë"), (7, "7"), (7.0, "7"), (-0.0, "0"), (0.5, "0.5"),
                                        (None, "null"), (True, "true"), *((n, str(n)) for n in range(10, 30))]
        self.write("price.csv", "sku,price\npen,2\n")
        done = self.publish("price.csv", stdin=lines({"customer": value} for value, _ in texts))
        self.assertIn('price.csv: 0 facts split by "customer", 1 for every partition', done.stderr)
        for partition in range(3):
            own = [{"customer": value} for value, text in texts if zlib.crc32(text.encode()) % 3 == partition]
            facts = envelopes("order", own) + envelopes("price", [{"sku": "pen", "price": 2}])
            self.assertEqual(self.messages("in", partition), [{"add": [fact]} for fact in facts])

    def test_a_batch_is_cut_to_the_size_that_the_server_takes(self) -> None:
        self.start_server("max_payload: 2048")
        orders = [{"customer": 0, "note": "x" * length} for length in [1] * 4 + [1000] * 2]
        self.publish("--batch", "3", stdin=lines(orders))
        self.assertEqual([len(message["add"]) for message in self.messages("in", "*")], [3, 2, 1])

    def test_bad_input_is_refused_with_its_place_before_anything_is_sent(self) -> None:
        server = self.start_server("max_payload: 2048")
        for second, cause in [("{", ""), ('{"customer": [1]}', "array"), (f'"{"x" * 2000}"', "has room for")]:
            said = self.publish(stdin='{"customer": 1}\n' + second, status=2).stderr
            self.assertRegex(said, f"<stdin>:2.*{cause}")
        self.assertEqual(count(server, "app_in"), 0)

    def test_a_wrong_command_line_or_server_is_an_error(self) -> None:
        server = self.start_server()
        start = ["serve", "rules.jertl", "--db", "db", "--nats", server.url]
        self.assertIn("--name", self.jertl(*start, "--name", "a.b", "--partition", "0", status=2).stderr)
        self.assertIn("--partition", self.jertl(*start, "--name", "app", status=2).stderr)
        self.assertIn("cannot make the stream app_in", self.serve("--replicas", "3").ends(4))
        server.kill()
        self.assertIn(f"cannot connect to {server.url}", self.publish(status=4).stderr)

    def test_a_password_comes_from_the_environment_and_is_never_printed(self) -> None:
        server = self.start_server("authorization { user: ada, password: right-secret }")
        os.environ.update(NATS_USER="ada", NATS_PASSWORD="wrong-secret")
        said = self.publish(status=4).stderr + self.serve().ends(4)
        self.assertIn("Authorization Violation", said)
        os.environ.update(NATS_PASSWORD="right-secret")
        said += self.publish().stderr
        server.url = server.url.replace("//", "//ada:right-secret@")
        said += self.publish(status=2).stderr
        self.assertNotIn("secret", said)

    def test_tls_checks_the_server_and_shows_the_clients_certificate(self) -> None:
        for name, address in [("right", "127.0.0.1"), ("misnamed", "127.0.0.2")]:
            made = self.attempt(["openssl", "req", "-x509", "-nodes", "-newkey", "ec", "-pkeyopt",
                                 "ec_paramgen_curve:P-256", "-subj", f"/CN={name}", "-addext",
                                 f"subjectAltName=IP:{address}", "-keyout", f"{name}.key", "-out", f"{name}.pem"])
            self.assertEqual(made.returncode, 0, made.stderr)
        settings = 'tls {{ cert_file: "../{0}.pem", key_file: "../{0}.key", ca_file: "../right.pem", verify: true }}'
        os.environ.update(NATS_CERT="right.pem", NATS_KEY="right.key", NATS_TOKEN="secret")
        self.start_server(settings.format("right") + "\nauthorization { token: secret }")
        self.assertIn("SSL", self.publish(status=4).stderr)
        os.environ.update(NATS_CA="right.pem")
        self.publish()

        self.servers = [self.start_server(settings.format("misnamed"))]
        os.environ.update(NATS_CA="misnamed.pem")
        self.assertIn("mismatch", self.publish(status=4).stderr)
