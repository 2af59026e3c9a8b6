"""What each route of `jertl http` answers."""
import json
from concurrent.futures import ThreadPoolExecutor
from typing import Any

from http_case import HttpCase, next_event, order

TYPES: dict[str, type] = {"object": dict, "array": list, "string": str, "integer": int, "boolean": bool,
                          "null": type(None)}


def resolved(part: Any, document: Any) -> Any:
    if "$ref" not in part:
        return part
    _, components, group, name = part["$ref"].split("/")
    return document[components][group][name]


def fits(value: Any, schema: Any, document: Any) -> bool:
    """Reads as much of JSON Schema as the description uses."""
    schema = resolved(schema, document)
    if "oneOf" in schema:
        return sum(fits(value, choice, document) for choice in schema["oneOf"]) == 1
    types = schema.get("type", [])
    if types and type(value) not in [TYPES[name] for name in ([types] if isinstance(types, str) else types)]:
        return False
    if isinstance(value, list):
        return all(fits(item, schema.get("items", {}), document) for item in value)
    if isinstance(value, dict):
        known, others = schema.get("properties", {}), schema.get("additionalProperties", {})
        return (set(schema.get("required", [])) <= set(value)
                and all(fits(item, known.get(key, others), document) for key, item in value.items()))
    return True


class Routes(HttpCase):
    def test_every_route_answers_and_fails_as_its_description_says(self) -> None:
        server = self.shop()
        document = server.get("/openapi.json")
        self.assertEqual(len(document["paths"]), 10)
        for template, methods in document["paths"].items():
            [(method, operation)] = methods.items()
            with self.subTest(template):
                path = template.replace("{kind}", "order")
                [(media, promised)] = operation["responses"]["200"]["content"].items()
                sent = operation.get("requestBody", {}).get("content", {}).get("application/json")
                self.assertTrue(not sent or fits(sent["example"], sent["schema"], document))
                if media == "text/event-stream":
                    self.assertEqual(self.follow(server).headers.get_content_type(), media)
                else:
                    answer = server.ask(path, sent and sent["example"], method.upper())
                    self.assertEqual((answer.status, answer.headers.get_content_type()), (200, media), answer.text)
                    value = answer.json if media == "application/json" else answer.text
                    self.assertTrue(fits(value, promised["schema"], document), answer.text)
                    self.assertFalse(fits([], promised["schema"], document))
                failure = resolved(operation["responses"]["default"], document)["content"]["application/json"]["schema"]
                refusals = [server.ask(path, method="DELETE"), *([server.ask(path, b"{")] if sent else [])]
                self.assertEqual([refusal.status for refusal in refusals], [405, 400][:len(refusals)])
                self.assertTrue(all(fits(refusal.json, failure, document) for refusal in refusals))
        counted = {line.split('"')[1] for line in server.ask("/metrics").text.splitlines() if "_total{" in line}
        self.assertEqual(counted, set(document["paths"]))

    def test_a_decision_gives_what_is_new_and_is_forgotten(self) -> None:
        server = self.shop("--threads", "1")
        for _ in range(2):
            self.assertEqual(server.ask("/v1/decide", {"order": [order(7), order(1, 120.5)]}).text,
                             '{"facts":{"discount":[{"order":7,"amount":20.0}]}}\n')
        self.assertEqual(server.get("/v1/decide", {}), {"facts": {"discount": []}})
        self.assertEqual(server.get("/v1/decide?show=order&show=customer", {"order": [order(8)]}),
                         {"facts": {"customer": [], "order": [order(8)]}})
        self.assertEqual(list(server.get("/v1/decide?show=%2A", {"note": [1]})["facts"]),
                         ["customer", "discount", "note", "order"])
        self.assertEqual(server.get("/v1/facts/discount"), {"facts": [{"order": 1, "amount": 12.05}], "next": None})

    def test_a_refused_bundle_leaves_nothing_for_the_next_decision(self) -> None:
        server = self.shop("--threads", "1")
        self.assert_refused(server.ask("/v1/decide", {"order": [order(7), {"total": 1}]}), 400, '"id"')
        self.assert_refused(server.ask("/v1/decide", {"order": [order(7)], "x": 1}), 400, "`x` holds no array")
        self.assertEqual(server.get("/v1/decide", {}), {"facts": {"discount": []}})

    def test_a_decision_has_its_proofs_and_every_time_its_warnings(self) -> None:
        server = self.shop("--threads", "1")
        [proof] = server.get("/v1/decide?explain=true", {"order": [order(7)]})["proofs"]
        self.assertEqual((proof["rule"], proof["premises"][0]["value"]), ("gold_discount", order(7)))
        for _ in range(2):
            warnings = server.get("/v1/decide", {"order": [order(7, "many")]})["warnings"]
            self.assertEqual(warnings[0]["location"]["line"], 3)
            [misspelt] = server.get("/v1/decide", {"orders": [order(7)]})["warnings"]
            self.assertEqual(misspelt["hints"], ["did you mean `order`?"])
        self.assertNotIn("warnings", server.get("/v1/decide", {"order": [order(7)], "weather": [1]}))

    def test_the_flags_for_warnings_and_large_integers_hold_for_requests(self) -> None:
        server = self.shop("--warnings", "error", "--big-integers", "text")
        self.assert_refused(server.ask("/v1/decide", {"orders": []}), 400, "did you mean `order`?")
        self.assertEqual(server.ask("/v1/decide", {"order": [order(7, "many")]}).status, 422)
        self.assertEqual(server.get("/v1/decide?show=note", {"note": [10 ** 30]}), {"facts": {"note": [str(10 ** 30)]}})

    def test_decisions_never_see_each_other_and_see_each_change_that_was_answered(self) -> None:
        server = self.shop("--threads", "3")

        def shop_as(name: str) -> None:
            for number in range(10, 30):
                server.add("customer", {"id": f"{name}{number}", "tier": "gold"})
                answer = server.get("/v1/decide", {"order": [order(number, 1000, f"{name}{number}")]})
                self.assertEqual(answer, {"facts": {"discount": [{"order": number, "amount": 100.0}]}})

        with ThreadPoolExecutor(4) as pool:
            list(pool.map(shop_as, "abcd"))

    def test_failures_have_the_status_of_their_exit_code_and_their_place(self) -> None:
        self.write("divide.jertl", "rule share: parts ~ n --> share := <<1 / n>>\n")
        server = self.serve("divide.jertl")
        for path, body in ("/v1/decide", {"parts": [0]}), ("/v1/changes", {"add": [{"kind": "parts", "value": 0}]}):
            failed = server.ask(path, body)
            self.assert_refused(failed, 422, "zero")
            self.assertEqual(failed.json["error"]["location"]["file"], "divide.jertl")
        self.assertEqual(server.get("/v1/facts/parts")["facts"], [])
        self.assertEqual(server.ask("/v1/decide", b'{\n "a": [1,]}').json["error"]["location"]["line"], 2)
        self.assert_refused(server.ask("/v1/query", {"conditions": "parts ~"}), 400, "expected")
        self.assert_refused(server.ask("/v1/query", {"condition": "x"}), 400, "no key `condition`")
        self.assert_refused(server.ask("/v1/query", {"conditions": "a ~ b", "set": 1}), 400, "must be an object")
        self.assert_refused(server.ask("/v1/decide", []), 400, "bundle")
        self.assert_refused(server.ask("/v1/decide?shwo=x", {}), 400, "no parameter `shwo`")
        self.assert_refused(server.ask("/v1/decide?explain=maybe", {}), 400, "true or false")
        self.assert_refused(server.ask("/v1/facts/%ff"), 400, "UTF-8")
        self.assert_refused(server.ask("/v1/facts/a%2"), 400, "two hexadecimal digits")
        self.assert_refused(server.ask("/v1/decid", {}), 404, "did you mean `/v1/decide`?")

    def test_questions_are_answered_as_the_commands_answer_them(self) -> None:
        server = self.shop()
        source = "--rules", "shop.jertl", "shop.json", "--format", "json"
        question = {"conditions": 'customer ~ {"id": c, "tier": t}', "set": {"t": "tin"}}
        self.assertEqual(server.get("/v1/query", question), {"matches": [{"t": "tin", "c": "bo"}]})
        present, absent = 'discount ~ {"order": 1}', 'discount ~ {"order": 2}'
        self.assertEqual(server.get("/v1/why", {"conditions": present})["proofs"],
                         [json.loads(self.jertl("why", present, *source).stdout)])
        self.assertEqual(server.get("/v1/why-not", {"conditions": absent})["obstacle"],
                         json.loads(self.jertl("why-not", absent, *source).stdout))
        self.assertEqual(server.get("/v1/why", {"conditions": absent}), {"proofs": []})
        self.assertEqual(server.get("/v1/why-not", {"conditions": present}), {"obstacle": None})
        self.assertIn("tin", json.dumps(server.get("/v1/why-not", {"rule": "gold_discount", "set": {"id": 2}})))

    def test_the_pages_of_one_walk_show_one_commit(self) -> None:
        server = self.shop()
        server.add("größe", *range(25))
        path = "/v1/facts/gr%C3%B6%C3%9Fe?limit=10"
        page = first = server.get(path)
        walked = list(page["facts"])
        while page["next"]:
            server.add("größe", -len(walked))
            page = server.get(f"{path}&after={page['next']}")
            walked += page["facts"]
        self.assertEqual(walked, list(range(25)))
        for number in range(100, 117):
            server.add("größe", number)
            server.get(path)
        self.assert_refused(server.ask(f"{path}&after={first['next']}"), 410, "first page")
        self.assert_refused(server.ask(f"{path}&after=x"), 400, "earlier page")
        self.assert_refused(server.ask("/v1/facts/order?limit=0"), 400, "from 1 to")

    def test_each_commit_is_an_event_and_no_decision_is(self) -> None:
        server = self.shop()
        readers = [self.follow(server) for _ in range(2)]
        answers = [server.add("order", order(7, customer="a\nb"))]
        server.get("/v1/decide", {"order": [order(8)]})
        answers.append(server.add("order", order(9)))
        for events in readers:
            for number, answer in enumerate(answers, 1):
                event = next_event(events)
                self.assertEqual((event["id"], json.loads(event["data"])), (str(number), answer))
        shown = server.get("/v1/changes?show=discount", {"remove": [{"kind": "order", "value": order(9)}]})
        self.assertEqual(shown, {"added": [], "removed": [{"kind": "discount", "value": {"order": 9, "amount": 20.0}}]})
