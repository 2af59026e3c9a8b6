"""The functions, processors and results that the original jertl package has."""
import collections
import threading
import types
import unittest
import warnings

import jertl_engine as jertl
from jertl_engine.processors import Collator, Filler, Matcher, Rule, Transformer
from jertl_engine.results import Bindings, Collation, Inference, Match, Transformation

SHIP = '{"state": "packed", **others} --> {"state": "shipped", **others}'
TEACHES = 'teacher ~ {"pupils": [*_, name, *_]}  pupil ~ {"name": name}'
LABELS = """// what each parcel's code means
    parcels ~ [*_, {"id": id, "code": code}, *_]
    codes   ~ [*_, {"code": code, "means": means}, *_]
    --> label := {"parcel": id, "text": means}"""
PARCELS = [{"id": 1, "code": "F"}, {"id": 2, "code": "C"}]
CODES = [{"code": "C", "means": "keep cold", "fee": 3}, {"code": "H", "means": "heavy"},
         {"code": "F", "means": "fragile"}]


class Matching(unittest.TestCase):
    def test_a_match_binds_variables_and_gives_what_the_pattern_took(self):
        found = jertl.match('{"city": city, "open": true}', {"city": "Oslo", "open": True, "floor": 3})
        self.assertIsInstance(found, Match)
        self.assertEqual(found.bindings, {"city": "Oslo"})
        self.assertEqual(found.matched, {"city": "Oslo", "open": True})

    def test_a_literal_matches_only_a_value_of_its_own_type(self):
        literals = {"true": True, "false": False, "null": None, "1": 1, "0": 0, "1.0": 1.0, '"1"': "1"}
        for pattern in literals:
            with self.subTest(pattern):
                self.assertEqual([text for text, value in literals.items() if jertl.match(pattern, value)], [pattern])

    def test_single_quotes_do_not_make_a_string(self):
        self.assertRaises(jertl.RulesError, jertl.match, "'text'", "text")

    def test_what_each_pattern_binds(self):
        for pattern, data, bindings in [
            ("x", False, {"x": False}),
            ("[x, x]", [None, None], {"x": None}),
            ("[x, x]", [2, 2.0], None),
            ("[_, _]", [1, 2], {}),
            ('[7, 0.5, false, null, "s"]', [7, 0.5, False, None, "s"], {}),
            ('[*head, "c", *tail]', list("abcd"), {"head": ["a", "b"], "tail": ["d"]}),
            ("[*run, middle, *run]", [5, 6, 0, 5, 6], {"run": [5, 6], "middle": 0}),
            ("[*run, run]", [5, 6, [5, 6]], {"run": [5, 6]}),
            ('{"n": 1, "any": any, "all": [*all]}', {"n": 1, "any": {"a": {}}, "all": [8]},
             {"any": {"a": {}}, "all": [8]}),
            ('{"a": a, **rest}', {"a": 1, "b": 2, "c": 3}, {"a": 1, "rest": {"b": 2, "c": 3}}),
            ('[{"a": _, **rest}, {"b": _, **rest}]', [{"a": 1, "c": 3}, {"b": 2, "c": 3}], {"rest": {"c": 3}}),
            ('[{"a": _, **rest}, {"b": _, **rest}]', [{"a": 1, "c": 3}, {"b": 2, "c": 4}], None),
        ]:
            with self.subTest(pattern):
                found = jertl.match(pattern, data)
                self.assertEqual(found and found.bindings, bindings)

    def test_all_matches_come_in_order(self):
        self.assertEqual([found.bindings for found in jertl.match_all("[*left, x, *right]", [4, 5])],
                         [{"left": [], "x": 4, "right": [5]}, {"left": [4], "x": 5, "right": []}])
        self.assertEqual([found.matched for found in jertl.match_all("[*_, x, *_]", [4, 5])], [[4, 5], [4, 5]])

    def test_matches_are_found_only_when_they_are_reached(self):
        found = jertl.match_all("[*_, a, *_, b, *_, c, *_, d, *_]", range(2000))
        self.assertEqual([next(found).bindings["d"] for _ in range(3)], [3, 4, 5])

    def test_any_mapping_or_sequence_is_data(self):
        data = types.MappingProxyType({"a": (1, collections.deque([2])), "b": collections.OrderedDict(c=3)})
        self.assertEqual(jertl.match("x", data).bindings["x"], {"a": [1, [2]], "b": {"c": 3}})


class TheOtherOperations(unittest.TestCase):
    def test_a_template_is_filled_from_keywords(self):
        self.assertEqual(jertl.fill('{"to": to, "kg": [*kg]}', to="Oslo", kg=[1, 2]), {"to": "Oslo", "kg": [1, 2]})
        self.assertEqual(Filler("[self, structure]").fill(self=1, structure=2), [1, 2])

    def test_a_template_needs_all_its_variables(self):
        self.assertRaisesRegex(jertl.RulesError, "`kg` is not bound", jertl.fill, "[kg]")

    def test_a_transform_keeps_the_order_of_its_template(self):
        done = jertl.transform(SHIP, {"id": 4, "state": "packed", "kg": 2})
        self.assertIsInstance(done, Transformation)
        self.assertEqual(list(done.filled.items()), [("state", "shipped"), ("id", 4), ("kg", 2)])
        self.assertEqual(done.matched, {"id": 4, "state": "packed", "kg": 2})
        self.assertIsNone(jertl.transform(SHIP, {"state": "lost"}))
        self.assertEqual([each.filled for each in jertl.transform_all("[*_, x, *_] --> [x]", [1, 2])], [[1], [2]])

    def test_a_collation_relates_named_values(self):
        teacher = {"pupils": ["p1", "p2"], "room": 4}
        found = jertl.collate(TEACHES, teacher=teacher, pupil={"name": "p2"})
        self.assertIsInstance(found, Collation)
        self.assertEqual(found.bindings, {"teacher": teacher, "pupil": {"name": "p2"}, "name": "p2"})
        self.assertEqual(found.matches, {"teacher": {"pupils": ["p1", "p2"]}, "pupil": {"name": "p2"}})
        self.assertEqual(list(jertl.collate_all(TEACHES, teacher=teacher, pupil={"name": "p3"})), [])

    def test_a_rule_gives_fills_for_each_match(self):
        self.assertEqual([each.fills["label"] for each in jertl.infer_all(LABELS, parcels=PARCELS, codes=CODES)],
                         [{"parcel": 1, "text": "fragile"}, {"parcel": 2, "text": "keep cold"}])
        first = jertl.infer(LABELS, parcels=PARCELS, codes=CODES)
        self.assertIsInstance(first, Inference)
        self.assertEqual(first.matches["parcels"], PARCELS)
        self.assertIsNone(jertl.infer(LABELS, parcels=[], codes=CODES))


class Processors(unittest.TestCase):
    def test_each_compile_function_gives_its_processor_and_takes_the_original_keyword(self):
        self.assertIsInstance(jertl.compile_match(structure="x"), Matcher)
        self.assertIsInstance(jertl.compile_fill(structure="x"), Filler)
        self.assertIsInstance(jertl.compile_transform(transform=SHIP), Transformer)
        self.assertIsInstance(jertl.compile_collate(collation=TEACHES), Collator)
        self.assertIsInstance(jertl.compile_rule(rule=LABELS), Rule)
        self.assertEqual(Matcher(structure="[x]").match(data=[1]).bindings, {"x": 1})

    def test_results_can_be_made_by_hand(self):
        self.assertEqual(Bindings({"a": 1}).bindings, {"a": 1})
        made = Transformation(matched=1, filled=2, bindings={})
        self.assertEqual((made.matched, made.filled, Match(3, {}).matched), (1, 2, 3))
        made = Inference(matchers={"a": 1}, fillers={"b": 2}, bindings={})
        self.assertEqual((made.matches, made.fills), ({"a": 1}, {"b": 2}))

    def test_a_module_brings_its_names_and_functions(self):
        module = jertl.Rules.parse("transform twice: n --> <<double(n)>>", functions={"double": lambda n: 2 * n})
        self.assertEqual(Transformer("twice", module=module).transform(4).filled, 8)

    def test_a_limit_stops_a_search(self):
        matcher = Matcher("[*_, a, *_, b, *_, c, *_, <<@ == a + b + c + 0.5>>, *_]",
                          options=jertl.Options(timeout=0.05))
        self.assertRaisesRegex(jertl.RunError, "timeout", matcher.match, range(2000))

    def test_an_error_in_a_condition_warns_once_at_the_callers_line(self):
        matcher = Matcher("x<<x + 1 > 2>>")
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            self.assertEqual([matcher.match("a"), matcher.match("b")], [None, None])
        self.assertEqual([(each.category, each.filename) for each in caught], [(jertl.RulesWarning, __file__)])

    def test_threads_may_share_a_processor(self):
        matcher, answers = Matcher("[x, *_]"), {}

        def work(number):
            answers[number] = {matcher.match([number, at]).bindings["x"] for at in range(200)}
        threads = [threading.Thread(target=work, args=[number]) for number in range(4)]
        for thread in threads:
            thread.start()
        for thread in threads:
            thread.join()
        self.assertEqual(answers, {number: {number} for number in range(4)})
