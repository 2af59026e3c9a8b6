"""Three partitions on three servers, with workers and a server killed on the way."""
import random
import shutil

from cluster_case import ClusterCase
from nats_servers import PATIENCE, count, eventually, free_ports
from scratch_case import lines

PARTITIONS = 3
DEPOSITS = 1500
TIERS = [{"name": "silver", "from": 1000}, {"name": "gold", "from": 2000}]


class ThreeServersTest(ClusterCase):
    def start_cluster(self) -> None:
        ports = free_ports(6)
        routes = ", ".join(f'"nats://127.0.0.1:{port}"' for port in ports[3:])
        for port, route in zip(ports, ports[3:]):
            self.start_server(f"server_name: s{port}\n"
                              f"cluster {{ name: test, listen: 127.0.0.1:{route}, routes: [{routes}] }}", port)

    def test_the_partitions_end_with_the_facts_of_one_run(self) -> None:
        dice = random.Random(3)
        self.write("tier.jsonl", lines(TIERS))
        self.write("deposit.jsonl", lines({"id": n, "customer": f"c{dice.randrange(40)}", "amount": dice.randrange(100)}
                                          for n in range(DEPOSITS)))
        self.start_cluster()
        workers = [self.serve("--replicas", "3", store=f"db{p}", partition=p) for p in range(PARTITIONS)]
        for worker in workers:
            worker.says("serving")
        publisher = self.launch("publish", *self.where(), "--partitions", str(PARTITIONS), "--by", "customer",
                                "tier.jsonl", "deposit.jsonl")

        total = DEPOSITS + PARTITIONS * len(TIERS)
        for turn, moment in enumerate(sorted(dice.sample(range(total // 2), 6))):
            eventually(lambda: count(self.servers[0], "app_in") > moment, "the publisher")
            partition = dice.randrange(PARTITIONS)
            workers[partition].kill()
            if turn == 2:
                dice.shuffle(self.servers)
                self.servers[-1].kill()
            if turn == 4:
                shutil.rmtree(self.folder / f"db{partition}")
            workers[partition] = self.serve(store=f"db{partition}", partition=partition)
        said = publisher.communicate(timeout=PATIENCE)[1]
        self.assertIn(f"published {total:,} messages", said)

        self.wait_for_answers(total)
        whole = set(self.jertl("run", "rules.jertl", "tier.jsonl", "deposit.jsonl", "--show", "*").stdout.splitlines())
        eventually(lambda: whole == {line for p in range(PARTITIONS) for line in self.facts(f"db{p}").splitlines()},
                   "the facts of one run")
        for worker in workers:
            worker.stop()
        self.assertEqual(sorted(answer["message"] for answer in self.messages("out", "*")), list(range(1, total + 1)))
