"""The `ancestors` program, on the bundled family and on files as other programs save them."""
import json
import shutil
import unittest
from pathlib import Path

from scratch_case import Done, ScratchCase

FAMILY = Path(__file__).resolve().parents[2] / "examples/family"
ASHGROVES = str(FAMILY / "ashgrove.ged")


def gedcom(people: dict[str, str], families: list[str], charset: str = "UTF-8") -> str:
    """A family is written `PARENT PARENT > CHILD CHILD`."""
    rows = ["0 HEAD", f"1 CHAR {charset}"]
    for pointer, name in people.items():
        rows += [f"0 @{pointer}@ INDI", f"1 NAME {name}"]
    for number, family in enumerate(families):
        parents, children = (part.split() for part in family.split(">"))
        rows += [f"0 @F{number}@ FAM", *(f"1 {tag} @{parent}@" for tag, parent in zip(("HUSB", "WIFE"), parents)),
                 *(f"1 CHIL @{child}@" for child in children)]
    return "\n".join([*rows, "0 TRLR", ""])


class AncestorsCase(ScratchCase):
    def ancestors(self, *words: str, status: int = 0) -> Done:
        done = self.attempt(["ancestors", *words])
        self.assertEqual(done.returncode, status, done.stderr)
        return done

    def tally(self, file: str) -> tuple[int, int, int]:
        counts = json.loads(self.ancestors(file, "--count").stdout)
        return counts["people"], counts["parents"], counts["ancestors"]


class Questions(AncestorsCase):
    def test_a_person_is_found_by_id_or_part_of_a_name_in_any_spelling(self) -> None:
        for wanted, name in [("I2", "Tobias"), ("@I2@", "Tobias"), ("ASHGROVE tob", "Tobias"), ("ines", "Inês")]:
            with self.subTest(wanted):
                self.assertTrue(self.ancestors(ASHGROVES, wanted).stdout.startswith(name))
        self.assertIn("nobody has the id or the name `zed`", self.ancestors(ASHGROVES, "zed", status=1).stderr)

    def test_several_hits_are_listed_and_a_whole_word_beats_a_part(self) -> None:
        self.write("f.ged", gedcom({"A": "Ann /Lee/", "B": "Anna /Lee/"}, []))
        done = self.ancestors("f.ged", "lee", status=1)
        self.assertEqual(done.stdout, "Ann Lee [A]\nAnna Lee [B]\n")
        self.assertIn("`lee` fits 2 people", done.stderr)
        self.assertTrue(self.ancestors("f.ged", "ann").stdout.startswith("Ann Lee [A]\n"))

    def test_generations_beyond_those_drawn_are_listed(self) -> None:
        self.write("f.ged", gedcom({n: n for n in "ABCD"}, ["A > B", "B > C", "C > D"]))
        self.assertEqual(self.ancestors("f.ged", "A", "--descendants", "--generations", "1").stdout,
                         "A [A]\n└── B [B] …\n\nGeneration 2\n    C [C]\n\nGeneration 3\n    D [D]\n\n"
                         "3 descendants in 3 generations\n")

    def test_each_relationship_has_its_words(self) -> None:
        self.write("f.ged", gedcom({n: n for n in "ABCDEFGHIZ"}, ["A B > C D", "A E > F", "C > G", "D > H", "H > I"]))
        for first, second, sentence in [
                ("A", "I", "A is I's great-grandparent."),
                ("G", "A", "G is A's grandchild."),
                ("C", "D", "C and D are siblings, through A and B."),
                ("C", "F", "C and F are half-siblings, through A."),
                ("C", "H", "C is H's aunt or uncle, through A and B."),
                ("G", "I", "G and I are first cousins once removed, through A and B."),
                ("A", "B", "A and B are partners.")]:
            with self.subTest(sentence):
                self.assertEqual(self.ancestors("f.ged", first, second).stdout, sentence + "\n")
        self.assertIn("not related", self.ancestors("f.ged", "A", "Z", status=1).stdout)

    def test_its_facts_and_rules_give_the_same_ancestors_under_jertl_run(self) -> None:
        self.write("rules.jertl", self.ancestors("--ruleset").stdout)
        facts = self.ancestors(ASHGROVES, "--facts").stdout
        done = self.jertl("run", "rules.jertl", "-", "--show", "ancestor", "--format", "count", stdin=facts)
        self.assertEqual(json.loads(done.stdout), {"ancestor": self.tally(ASHGROVES)[2]})

    @unittest.skipUnless(shutil.which("dot"), "Graphviz is not installed")
    def test_graphviz_draws_the_lineage_with_names_as_they_are(self) -> None:
        self.write("f.ged", gedcom({"A": 'Al "]; \\N &lt;', "B": "Bo", "C": "Cy"}, ["A > B", "B > C"]))
        drawn = self.attempt(["dot", "-Tsvg"], self.ancestors("f.ged", "B", "--dot").stdout)
        self.assertEqual((drawn.stdout.count('class="node"'), drawn.stdout.count('class="edge"')), (2, 1))
        self.assertIn(r">Al &quot;]; \N &amp;lt;</text>", drawn.stdout)
        self.assertEqual(self.ancestors("f.ged", "--dot").stdout.count("->"), 2)


class Files(AncestorsCase):
    def test_every_encoding_and_line_end_gives_the_same_tree(self) -> None:
        def text(charset: str, name: str = "Zoë /Ærø/") -> str:
            return gedcom({"A": name, "B": "Bo"}, ["A > B"], charset)

        for label, content in {
                "UTF-8": text("UTF-8").encode(),
                "UTF-8 with a mark": text("UTF-8").replace("\n", "\r\n").encode("utf-8-sig"),
                "decomposed": text("UTF-8", "Zoe\u0308 /Ærø/").encode(),
                "UTF-16LE": ("\ufeff" + text("UNICODE")).encode("utf-16-le"),
                "UTF-16BE": ("\ufeff" + text("UNICODE")).encode("utf-16-be"),
                "ANSEL": text("ANSEL", "Zo\xe8e /\xa5r\xb2/").encode("latin-1"),
                "ANSEL broken after an accent": text("ANSEL", "Zo\xe8\n2 CONC e /\xa5r\xb2/").encode("latin-1"),
                "Windows": text("ANSI").replace("\n", "\r\n").encode("cp1252"),
                "Macintosh": text("MACINTOSH").replace("\n", "\r").encode("mac-roman")}.items():
            with self.subTest(label):
                (self.folder / "f.ged").write_bytes(content)
                done = self.ancestors("f.ged")
                self.assertEqual(done.stdout, "Bo [B]\n└── Zoë Ærø [A]\n\n1 ancestor in 1 generation\n")
                self.assertEqual(done.stderr, "")

    def test_an_unknown_character_set_gets_a_warning(self) -> None:
        (self.folder / "f.ged").write_bytes(gedcom({"A": "Пётр"}, [], "KOI8-R").encode("koi8-r"))
        self.assertIn("f.ged:2: the character set `KOI8-R` is unknown", self.ancestors("f.ged").stderr)

    def test_a_doubled_at_sign_is_one(self) -> None:
        text = gedcom({"A": "@@Al@@home"}, [])
        for header, name in (("0 HEAD", "@Al@home"), ("0 HEAD\n1 GEDC\n2 VERS 7.0", "@Al@@home")):
            self.write("f.ged", text.replace("0 HEAD", header))
            self.assertTrue(self.ancestors("f.ged").stdout.startswith(f"{name} [A]"))

    def test_each_date_gives_its_year(self) -> None:
        years = {"24 MAY 1819": "1819", "10 JAN": "", "10 Januar": "", "10 JAN 14": "14", "ABT 194 B.C.": "c. 194 BC",
                 "INT 1850 (aged 40 in 1890)": "1850", "(aged 40 in 1890 or so)": "", "11 FEB 1731/32": "1731",
                 "10/1/1850": "1850", "Bet 1850 and 1860": "c. 1860", "FROM 1850 TO 10 JAN": "1850",
                 "@#DJULIAN@ 31 DEC 1700": "1700",
                 "@#DFRENCH R@ 18 BRUM 8": "1799", "@#DFRENCH R@ 10 NIVO 14": "1805", "FRENCH_R 11 NIVO 14": "1806",
                 "@#DFRENCH R@ THER 2": "1794", "@#DFRENCH R@ 2": "c. 1794",
                 "@#DHEBREW@ 5 IYR 5708": "1948", "@#DHEBREW@ 19 TVT 5784": "2023", "HEBREW 20 TVT 5784": "2024",
                 "@#DHEBREW@ 22 TVT 5760": "1999", "@#DHEBREW@ 23 TVT 5760": "2000", "@#DHEBREW@ 5700": "c. 1940"}
        for date, year in years.items():
            self.write("f.ged", gedcom({"A": f"Al\n1 BIRT\n2 DATE {date}"}, []))
            shown = self.ancestors("f.ged").stdout.splitlines()[0]
            self.assertEqual(shown, f"Al (b. {year}) [A]" if year else "Al [A]", date)

    def test_a_file_that_misstates_its_encoding_is_read_with_a_warning(self) -> None:
        (self.folder / "f.ged").write_bytes(gedcom({"A": "Šárka"}, []).encode("cp1252"))
        done = self.ancestors("f.ged")
        self.assertTrue(done.stdout.startswith("Šárka [A]"))
        self.assertIn("f.ged:4: this is not UTF-8", done.stderr)

    def test_pointers_to_nobody_are_left_out_with_a_warning(self) -> None:
        self.write("f.ged", gedcom({"A": "Al", "B": "Bo"}, ["A X > B Y"]))
        self.assertEqual(self.tally("f.ged"), (2, 1, 1))
        self.assertIn("f.ged:9: left out 2 pointers to nobody, such as `@X@`", self.ancestors("f.ged").stderr)

    def test_a_cycle_is_reported_and_drawn_once(self) -> None:
        self.write("f.ged", gedcom({"A": "Al", "B": "Bo"}, ["A > B", "B > A"]))
        self.assertEqual(self.tally("f.ged"), (2, 2, 4))
        done = self.ancestors("f.ged", "al")
        self.assertTrue(done.stdout.startswith("Al [A]\n└── Bo [B]\n    └── Al [A] (again)\n"))
        self.assertIn("is their own ancestor", done.stderr)

    def test_a_damaged_file_is_used_as_far_as_it_goes(self) -> None:
        self.write("f.ged", gedcom({"A": "Al\nstray words"}, []).replace("0 TRLR", "0 @A@ INDI"))
        done = self.ancestors("f.ged")
        self.assertTrue(done.stdout.startswith("Al [A]"))
        for warning in ("f.ged:5: skipped 1 line", "f.ged:6: left out a person", "may be cut short"):
            self.assertIn(warning, done.stderr)

    def test_a_name_cannot_steer_the_terminal(self) -> None:
        self.write("f.json", json.dumps({"name": "Al\x1b[2J\nBo"}))
        self.assertRegex(self.ancestors("f.json").stdout, r"^Al[^\x1b]+\[2J Bo ")

    def test_nested_records_are_one_person_when_they_are_equal_or_share_an_id(self) -> None:
        self.assertEqual(self.tally(str(FAMILY / "wren.json")), (5, 4, 6))
        for one, other, people in [({"name": "Di"}, {"name": "Di", "parents": None}, 4),
                                   ({"name": "Di", "born": 1900}, {"name": "Di", "born": 1901}, 5),
                                   ({"name": "Di", "id": 7}, {"name": "Diana", "id": 7}, 4)]:
            with self.subTest(other):
                parents = [{"name": "Bo", "parents": [one, None]}, {"name": "Cy", "parents": [other]}]
                self.write("f.json", json.dumps({"name": "Al", "parents": parents}))
                self.assertEqual(self.tally("f.json")[:2], (people, 4))

    def test_a_file_that_cannot_be_read_gets_its_place_and_cause(self) -> None:
        for text, message in [("", "f is empty"), ("name,born\n", "f:1: this is neither GEDCOM"),
                              ('{"name":\n Al}', "f:2"), ("0 HEAD\n0 TRLR\n", "holds no people"),
                              ('{"name": "Al", "parents": [null, 7]}', ".parents[1] is not a person")]:
            with self.subTest(text):
                self.write("f", text)
                self.assertIn(message, self.ancestors("f", status=2).stderr)
        self.assertIn("missing.ged", self.ancestors("missing.ged", status=2).stderr)
