"""A store whose derived facts the engine now works out otherwise: after its first release, or with other time zones."""
import json
import os
import shutil
from pathlib import Path
from unittest import mock

from scratch_case import ScratchCase

SAMPLE = Path(__file__).resolve().parents[1] / "golden/1-arithmetic"
ZONES = Path("/usr/share/zoneinfo")


class FirstArithmetic(ScratchCase):
    def setUp(self) -> None:
        super().setUp()
        shutil.copytree(SAMPLE / "store", self.folder / "db")
        self.log = self.values("log")[0]

    def fired_since(self) -> list[list[object]]:
        return sorted(self.values("log")[0][len(self.log):])

    def test_it_is_not_called_damaged_and_reading_leaves_it_as_it_is(self) -> None:
        self.jertl("verify", "--db", "db")
        self.assertIn(101, self.values("amount"))
        self.assertEqual((self.folder / "db/data.mdb").read_bytes(), (SAMPLE / "store/data.mdb").read_bytes())

    def test_its_first_transaction_derives_again_and_fires_only_for_what_is_new(self) -> None:
        self.jertl("add", "--db", "db", "order=-", stdin='{"id": 4, "net": 24}')
        self.assertEqual(self.values("amount"), [0, 24, 36, 100, 200])
        self.assertEqual(self.values("outsider"), ["ada"])
        newly_within = [[what, order] for what in ("bill", "charge") for order in (-4, -2, -1)]
        for_order_4 = [["bill", 4], ["book", 4], ["charge", 4], ["post", 24], ["ship", 4]]
        self.assertEqual(self.fired_since(), sorted(newly_within + for_order_4))
        self.jertl("verify", "--db", "db")

        dump = self.jertl("dump", "--db", "db").stdout
        self.jertl("stream", "--db", "db")
        self.assertEqual(self.jertl("dump", "--db", "db").stdout, dump)

    def test_a_fact_of_the_old_arithmetic_goes_with_its_premise(self) -> None:
        self.jertl("remove", "--db", "db", "order=-", stdin='{"id": 1, "net": 100}')
        self.assertEqual(self.values("amount"), [0, 36, 200])
        self.jertl("verify", "--db", "db")

    def test_a_first_transaction_that_fails_leaves_the_work_to_the_next(self) -> None:
        done = self.jertl("add", "--db", "db", "order=-", stdin='{"id": 4, "net": "x"}', status=3)
        self.assertIn("rule `", done.stderr)
        self.assertIn(101, self.values("amount"))
        self.jertl("run", str(SAMPLE / "corrected.jertl"), "--db", "db")
        self.assertEqual(self.fired_since(), [["bill", -2], ["bill", -1], ["charge", -2], ["charge", -1]])


class TimeZones(ScratchCase):
    def install_zones(self, version: str, office: str) -> None:
        (self.folder / "zones/Europe").mkdir(parents=True, exist_ok=True)
        shutil.copy(ZONES / office, self.folder / "zones/Europe/Paris")
        self.write("zones/tzdata.zi", f"# version {version}\n")

    def test_a_new_database_derives_again_what_rests_on_it(self) -> None:
        self.enterContext(mock.patch.dict(os.environ, TZDIR=str(self.folder / "zones")))
        self.write("rules.jertl", """
            transform local: t --> <<in_zone(t, "Europe/Paris")>>
            rule due: call ~ [id, t] --> due := [id, <<local(t)>>]
            rule remind: due ~ d --> reminder :+ d""")
        self.install_zones("2000a", "Europe/Paris")
        self.jertl("run", "rules.jertl", "call=-", "--db", "db", stdin=json.dumps([1, "2024-01-01T12:00:00Z"]))
        self.install_zones("2000b", "Europe/Athens")
        self.jertl("verify", "--db", "db")
        self.jertl("add", "--db", "db", "call=-", stdin=json.dumps([2, "2024-01-01T18:00:00Z"]))
        self.assertEqual(self.values("due"), [[1, "2024-01-01T14:00:00+02:00"], [2, "2024-01-01T20:00:00+02:00"]])
        self.assertEqual(self.values("reminder"), [[1, "2024-01-01T13:00:00+01:00"], [2, "2024-01-01T20:00:00+02:00"]])
