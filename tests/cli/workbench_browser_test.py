"""The page of `jertl workbench`, in a browser."""
import json
import shutil
import unittest
from contextlib import ExitStack
from pathlib import Path

from browser import CONTROL, DOWN, ENTER, RELEASE, RIGHT, TAB, Browser
from http_case import SHOP, HttpCase
from scratch_case import lines

EXAMPLES = Path(__file__).resolve().parents[2] / "examples"
TESTS = """
test small_orders_get_nothing:
    customer :+ {"id": "a", "tier": "gold"}
    order    :+ {"id": 1, "customer": "a", "total": 50}
  -->
    not discount ~ _
"""
POSTAGE = """const free_from: 100

table postage first: country, kg --> fee, days from "postage.csv"

rule paid_postage:
    parcel ~ p<<{"id": id, "worth": <<@ < free_from>>}>>
  -->
    charge := {"parcel": id, "fee": <<postage(p).fee>>}

rule free_postage:
    parcel ~ {"id": id}
    not charge ~ {"parcel": id}
  -->
    free := {"parcel": id}

test cheap_parcels_pay:
    parcel :+ {"id": 1, "country": "DE", "kg": 1, "worth": 20}
  -->
    charge ~ {"parcel": 1}
"""


@unittest.skipUnless(shutil.which("chromedriver"), "it needs chromium and chromium-driver")
class Page(HttpCase):
    browser: Browser

    @classmethod
    def setUpClass(cls) -> None:
        cls.browser = Browser(cls.enterClassContext(ExitStack()))

    def open(self, *words: str) -> str:
        address = self.workbench(*words)[1]
        self.browser.errors()
        self.browser.prefer("light")
        self.browser.visit(address)
        self.browser.see("#status", "conclusion")
        return address

    def replace(self, old: str, new: str, pane: str = "rules") -> None:
        """Selects `old` in an editor, and types over it."""
        self.browser.run("""const editor = document.querySelector(`#${arguments[0]} .CodeMirror`).CodeMirror;
                            const at = editor.getValue().indexOf(arguments[1]);
                            editor.focus();
                            editor.setSelection(editor.posFromIndex(at), editor.posFromIndex(at + arguments[1].length));
                         """, pane, old)
        self.browser.type(new)

    def test_a_rule_is_edited_its_conclusion_changes_its_proof_opens_and_it_is_saved(self) -> None:
        page = self.browser
        self.open("shop.jertl", "shop.json")
        self.assertEqual(page.texts("button.fact"), ['{"order": 1, "amount": 12.05}'])
        self.assertIn("rule", page.texts("#rules .cm-keyword"))
        page.photograph("first")

        self.replace("total * 0.1", "totl * 0.2")
        page.see("#problems", "did you mean `total`?")
        self.assertEqual(page.texts(".marked-error"), ["totl"])
        page.photograph("error")
        self.replace("totl", "total")
        page.see(".fact.appeared", "24.1")
        self.assertEqual(page.texts(".fact.went"), ['{"order": 1, "amount": 12.05}'])
        self.assertEqual(page.texts("#problems"), [])

        page.click(".fact.appeared")
        page.see("#explanation .node", '"tier": "gold"')
        page.click("#explanation .fold")
        self.assertEqual(len(page.texts("#explanation .node")), 1)
        page.click("#explanation .link", "by rule gold_discount")
        cursor = page.run("return document.activeElement.closest('.CodeMirror').CodeMirror.getCursor()")
        self.assertEqual(cursor["line"], 1)

        self.assertEqual((self.folder / "shop.jertl").read_text(), SHOP)
        page.click("#save")
        page.see("#status", "Saved shop.jertl")
        self.assertEqual((self.folder / "shop.jertl").read_text(), SHOP.replace("0.1", "0.2"))
        self.assertEqual(page.errors(), [])
        hosts = page.run("return performance.getEntriesByType('resource').map((each) => new URL(each.name).hostname)")
        self.assertEqual(set(hosts), {"127.0.0.1"})

        self.write("shop.jertl", SHOP + "// by another editor\n")
        self.replace("0.2", "0.3" + CONTROL + "s" + RELEASE)
        page.see("#alert", "has changed on disk")
        self.assertIn("another editor", (self.folder / "shop.jertl").read_text())

    def test_the_keyboard_reaches_a_proof_why_not_and_the_tests_in_the_dark(self) -> None:
        page = self.browser
        self.write("shop.jertl", SHOP + TESTS)
        self.open("shop.jertl", "shop.json")
        page.prefer("dark")
        self.assertEqual(page.run("return getComputedStyle(document.body).backgroundColor"), "rgb(15, 18, 24)")
        for key in [TAB] * 6 + [DOWN, ENTER]:
            page.type(key)
        page.see("#explanation", "by rule gold_discount")
        page.click("#question")
        page.type(CONTROL + "a" + RELEASE + 'discount ~ {"order": 2}' + ENTER)
        page.see(".difference", '.tier is "tin", but must be "gold"')
        page.photograph("why-not")
        self.replace('"tin"', '"gold"', "facts")
        page.see("#explanation", "This holds")

        page.see("#details .tabs", "Tests: 1 passed")
        self.replace("> 100", "> 10")
        page.see("#details .tabs", "Tests: 1 failed")
        page.click("#details .tabs button", "Why")
        page.type(RIGHT)
        page.see("#tests", "small_orders_get_nothing")
        page.photograph("tests")
        self.assertEqual(page.errors(), [])

    def test_markup_and_numbers_stay_as_they_are_written(self) -> None:
        page = self.browser
        markup = "<script>document.title = 1</script><img src=x onerror=document.title=1>"
        self.write("<b>.jertl", f'// {markup}\nrule echo: note ~ n --> echo := [n, "{markup}"]\n')
        self.write("notes.json", json.dumps({"note": [[markup, 4.0, 2 ** 64 - 1]]}))
        self.open("<b>.jertl", "notes.json")
        page.click("button.fact", f'[["{markup}", 4.0, 18446744073709551615], "{markup}"]')
        page.see("#explanation .node", f'note["{markup}", 4.0, 18446744073709551615]')
        page.see("#rules .tabs", "<b>.jertl")
        self.assertEqual(page.run("return document.querySelectorAll('body script, img, .tabs b').length"), 0)
        self.assertEqual(page.errors(), [])

    def test_many_facts_come_a_page_at_a_time_and_a_reload_needs_no_token(self) -> None:
        page = self.browser
        self.write("many.jertl", "rule square: n ~ x --> square := [x, <<x * x>>]\n")
        self.write("n.jsonl", "".join(f"{number}{' ' * 100}\n" for number in range(25_000)))
        address = self.open("many.jertl", "n.jsonl")
        page.see("#facts .hint", "larger than 2 MB")
        self.assertEqual(len(page.texts("button.fact")), 25)
        page.click(".pager button", "Next")
        page.see("button.fact", "[25, 625]")
        page.click(".pager input")
        page.type(CONTROL + "a" + RELEASE + "1000" + ENTER)
        page.see("button.fact", "[24999, ")
        page.photograph("pages")
        page.click("#filter")
        page.type("[1234, ")
        page.see("button.fact", "[1234, 1522756]")
        page.visit("about:blank")
        page.visit(address)
        page.see("#status", "25,000 conclusions")

    def test_a_proof_lights_the_row_that_decided_and_follows_an_edit_of_the_sheet(self) -> None:
        page = self.browser
        self.write("post.jertl", POSTAGE)
        self.write("postage.csv", 'country,kg,fee,days\n"DE, AT",<= 2,3.90,1\n"DE, AT",(2..30],6.50,2\nFR,-,9.00,3\n'
                                  "-,-,15.00,7\n")
        parcels = [("DE", 1.5, 120), ("AT", 12, 80), ("FR", 4, 240), ("AT", 1, 35)]
        self.write("parcel.jsonl", lines({"id": number, "country": country, "kg": kg, "worth": worth}
                                         for number, (country, kg, worth) in enumerate(parcels, 1)))
        self.open("post.jertl", "parcel.jsonl")
        page.click("[data-kind=charge] button.fact", '"parcel": 2')
        page.see("#explanation .lit", "(2..30]")
        self.replace("free_from: 100", "free_from: 200")
        page.see(".fact.appeared", '"parcel": 1')
        page.click(".fact.appeared", '"parcel": 1')
        page.see("#explanation .lit", "<= 2")
        page.photograph("workbench")
        page.click("#explanation .lit .link")
        page.see("#rules [aria-selected=true]", "postage.csv")
        self.replace("3.90", "4.20")
        page.see(".fact.appeared", "4.2")
        page.click(".fact.appeared")
        page.click("#details .tabs button", "Tables")
        page.see("#tables .lit", "4.20")
        self.assertEqual(len(page.texts("#tables tbody tr")), 4)
        page.photograph("tables")
        self.assertEqual(page.errors(), [])

    def test_an_example_with_imports_shows_a_deep_proof(self) -> None:
        page = self.browser
        shutil.copytree(EXAMPLES / "cart", self.folder, dirs_exist_ok=True)
        self.open("tests.jertl", "cart.jsonl", *sorted(path.name for path in self.folder.glob("*.csv")))
        page.click("#rules .tabs button", "cart.jertl")
        page.click("[data-kind=goods] button.fact")
        page.see("#explanation", "sum(collect(")
        page.photograph("cart")
        self.assertEqual(page.errors(), [])
