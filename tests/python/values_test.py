"""What crosses between Python and the engine, and what is refused."""
import decimal
import enum
import json
import random
import subprocess
import sys
import threading
import unittest
from collections.abc import Sequence

import jertl_engine as jertl


def round_trip(value):
    return jertl.fill("x", x=value)


def random_value(chance, depth):
    kind = chance.randrange(7 if depth else 5)
    if kind == 5:
        return [random_value(chance, depth - 1) for _ in range(chance.randrange(4))]
    if kind == 6:
        return {f"k{chance.randrange(99)}é": random_value(chance, depth - 1) for _ in range(chance.randrange(5))}
    return [None, chance.random() < 0.5, chance.randrange(-2**63, 2**64), chance.uniform(-1, 1) * 10**depth,
            "".join(chance.choices("a\0\"é😀", k=chance.randrange(5)))][kind]


def nested(depth):
    value = []
    for _ in range(depth - 1):
        value = [value]
    return value


class Values(unittest.TestCase):
    def test_random_values_come_back_with_their_types_and_order(self):
        chance = random.Random(1)
        for _ in range(300):
            value = random_value(chance, 4)
            self.assertEqual(json.dumps(round_trip(value)), json.dumps(value))

    def test_the_ends_of_the_integers_come_back(self):
        self.assertEqual(round_trip([-2**63, 2**63, 2**64 - 1]), [-2**63, 2**63, 2**64 - 1])

    def test_subclasses_and_indexes_become_plain_values(self):
        class Index:
            def __index__(self):
                return 5
        self.assertEqual(repr(round_trip([enum.IntEnum("E", "A").A, enum.StrEnum("S", "b").b, Index()])), "[1, 'b', 5]")

    def test_what_is_not_json_is_refused_with_its_place_and_stages_nothing(self):
        session = jertl.Session(jertl.Rules())
        for value, cause in [
            (float("nan"), "NaN"), (float("-inf"), "infinite"), (2**64, "out of range"), (-2**63 - 1, "out of range"),
            ({1}, "`set`"), (b"a", "`bytes`"), (object(), "`object`"), (decimal.Decimal(1), "Decimal"), (1j, "complex"),
            ({1: 2}, "key of type `int`"), ("\ud800", "surrogate"), ({"\ud800": 1}, "surrogate"),
        ]:
            with self.subTest(cause), self.assertRaisesRegex(jertl.InputError, cause + r'.*, at \["items"\]\[1\]'):
                session.add("k", {"items": [0, value]})
        self.assertEqual(session.run().added, [])

    def test_a_value_that_holds_itself_is_refused_even_on_a_small_stack(self):
        inner = []
        inner += [{"again": inner}, inner]
        self.assertRaisesRegex(jertl.InputError, "holds itself", round_trip, inner)

        refused = []
        before = threading.stack_size(1 << 18)
        thread = threading.Thread(target=lambda: refused.append(self.assertRaises(jertl.InputError, round_trip, inner)))
        thread.start()
        threading.stack_size(before)
        thread.join()
        self.assertEqual(len(refused), 1)

    def test_depth_is_limited(self):
        self.assertEqual(round_trip(nested(500)), nested(500))
        self.assertRaisesRegex(jertl.InputError, "max-depth", round_trip, nested(600))
        self.assertRaisesRegex(jertl.InputError, "nested", round_trip, nested(200_000))

    def test_a_value_whose_shared_parts_make_it_vast_is_refused_within_the_memory_at_hand(self):
        program = """if True:
            import resource, jertl_engine
            resource.setrlimit(resource.RLIMIT_DATA, (1 << 28, 1 << 28))
            value = [0]
            for _ in range(60):
                value = [value, value]
            jertl_engine.match("_", value)"""
        done = subprocess.run([sys.executable, "-c", program], capture_output=True, encoding="utf-8")
        self.assertRegex(done.stderr, "InputError: .* of memory")

    def test_a_sequence_may_raise_or_empty_the_list_that_holds_it(self):
        class Meddler(Sequence):
            def __init__(self, act):
                self.act = act

            def __len__(self):
                return 0

            def __getitem__(self, index):
                self.act()
                raise IndexError
        outer = []
        outer += [Meddler(outer.clear), "gone", "gone"]
        self.assertEqual(round_trip(outer), [[]])
        self.assertRaises(ZeroDivisionError, round_trip, Meddler(lambda: 1 / 0))
