"""A store under real faults: killed processes, failing and full disks, damaged files and Ctrl-C."""
import ctypes
import ctypes.util
import itertools
import random
import shutil
import signal
import struct
import time
import unittest
from collections.abc import Iterator

from scratch_case import Done, ScratchCase, envelopes, lines, works

RULES = """
rule first: link ~ [a, b] --> reach := [a, b]
rule next: reach ~ [a, b]  link ~ [b, c] --> reach := [a, c]
rule seen: note ~ {"n": n} --> seen := n
"""
ENDLESS = "rule count: seen ~ n --> seen := <<n + 1>>"
ADD = ("add", "--db", "db", "note=more.jsonl")


def notes(first: int, end: int) -> str:
    return lines({"n": n, "text": f"{n:0200}"} for n in range(first, end))


def checksum(data: bytes, seed: int = 0) -> int:
    xxh3 = ctypes.CDLL(ctypes.util.find_library("xxhash")).XXH3_64bits_withSeed
    xxh3.restype = ctypes.c_uint64
    return int(xxh3(data, ctypes.c_size_t(len(data)), ctypes.c_uint64(seed)))


class FaultCase(ScratchCase):
    def setUp(self) -> None:
        super().setUp()
        self.write("rules.jertl", RULES)
        self.write("note.jsonl", notes(0, 100))
        self.write("link.jsonl", lines([n, n + 1] for n in range(20)))
        self.write("more.jsonl", notes(100, 400))
        self.jertl("run", "rules.jertl", "note.jsonl", "link.jsonl", "--db", "db")
        self.file = self.folder / "db" / "data.mdb"
        self.sound, self.before = self.file.read_bytes(), self.facts()

    def assert_refused(self, done: Done, words: str) -> None:
        self.assertEqual(done.returncode, 4, done.stderr)
        self.assertIn(words, done.stderr)


class Kills(FaultCase):
    def test_after_a_kill_every_answered_transaction_is_there_and_no_half_of_one(self) -> None:
        dice, done = random.Random(1), 0
        for _ in range(25):
            self.write("lines", lines({"add": envelopes("left", [n]) + envelopes("right", [[n, "x" * 900]])}
                                      for n in range(done, done + 2000)))
            with open(self.folder / "lines", encoding="utf-8") as requests:
                process = self.launch("stream", "--db", "db", stdin=requests)
            assert process.stdout
            answered = len(list(itertools.islice(process.stdout, dice.randrange(1, 4))))
            time.sleep(dice.random() / 200)
            process.kill()
            answered += len(process.stdout.readlines())
            process.wait()
            left = self.values("left")
            self.assertIn(len(left) - done, (answered, answered + 1))
            self.assertEqual(left, list(range(len(left))))
            self.assertEqual([n for n, _ in self.values("right")], left)
            done = len(left)
        self.jertl("verify", "--db", "db")

    def test_ctrl_c_rolls_back(self) -> None:
        self.write("endless.jertl", RULES + ENDLESS)
        process = self.launch("run", "endless.jertl", "note=more.jsonl", "--db", "db", "--max-steps", "1000000000")
        assert process.stderr
        self.assertIn("more.jsonl", process.stderr.readline())
        time.sleep(0.2)
        process.send_signal(signal.SIGINT)
        self.assertEqual(process.wait(), 130)
        self.assertEqual(self.file.read_bytes(), self.sound)
        self.jertl(*ADD)


@unittest.skipUnless(works("strace", "true"), "strace cannot run here")
class FaultsAtEachSystemCall(FaultCase):
    def each_faulty_run(self, fault: str, *words: str) -> Iterator[Done]:
        """Runs a command once for each call by which it writes, with the fault at that call."""
        for call in "pwrite64 writev fdatasync fsync rename".split():
            for number in itertools.count(1):
                shutil.rmtree(self.folder / "new", ignore_errors=True)
                self.file.write_bytes(self.sound)
                done = self.attempt(["strace", "-o", "trace", "-E", "ASAN_OPTIONS=detect_leaks=0",
                                     "-e", f"inject=?{call}:{fault}:when={number}", "jertl", *words])
                trace = (self.folder / "trace").read_text(encoding="utf-8")
                if "INJECTED" not in trace and "SIGKILL" not in trace:
                    break
                yield done

    def test_a_killed_commit_leaves_the_store_as_before_or_as_after(self) -> None:
        self.jertl(*ADD)
        after, runs = self.facts(), 0
        for runs, _ in enumerate(self.each_faulty_run("signal=KILL", *ADD), 1):
            self.assertIn(self.facts(), (self.before, after))
            self.jertl(*ADD)
            self.assertEqual(self.facts(), after)
        self.assertGreater(runs, 2)

    def test_a_write_that_fails_is_reported_and_changes_nothing(self) -> None:
        runs = 0
        for runs, done in enumerate(self.each_faulty_run("error=ENOSPC", *ADD), 1):
            self.assert_refused(done, "the disk is full")
            self.assertEqual(self.facts(), self.before)
            self.jertl(*ADD)
        self.assertGreater(runs, 2)

    def test_a_store_that_is_killed_as_it_is_made_is_whole_or_missing(self) -> None:
        make = ("run", "rules.jertl", "note.jsonl", "link.jsonl", "--db", "new")
        outcomes = set()
        for _ in self.each_faulty_run("signal=KILL", *make):
            found = self.attempt(["jertl", "facts", "--db", "new"])
            outcomes.add((found.stdout, "there is no store" in found.stderr))
            self.jertl(*make)
            self.assertEqual(self.facts("new"), self.before)
        self.assertEqual(outcomes, {("", True), (self.before, False)})


@unittest.skipUnless(works("unshare", "-rm", "mount", "-t", "tmpfs", "none", "/tmp"), "no small disk can be mounted")
class SmallDisks(FaultCase):
    def on_small_disk(self, script: str) -> Done:
        """Runs `script` with a copy of the store on a disk of its own, which no other process sees."""
        mount = "mkdir disk && mount -t tmpfs -o size=1m none disk && cp -r db disk/"
        return self.attempt(["unshare", "-rm", "bash", "-c", f"{mount} || exit 99\n{script}"])

    def test_a_full_disk_refuses_a_change_and_takes_it_once_there_is_room(self) -> None:
        done = self.on_small_disk("""
            cat /dev/zero > disk/ballast 2> /dev/null
            for command in 'add --db disk/db note=more.jsonl' 'run rules.jertl --db disk/new' 'backup --db db disk/copy'
            do jertl $command 2> error; echo $? $(grep -c 'the disk is full' error); done
            jertl facts --db disk/db > facts
            rm disk/ballast
            ls disk
            jertl add --db disk/db note=more.jsonl""")
        self.assertEqual((done.returncode, done.stdout.split()), (0, ["4", "1"] * 3 + ["db"]), done.stderr)
        self.assertEqual((self.folder / "facts").read_text(encoding="utf-8"), self.before)

    def test_a_read_only_store_can_be_read_and_not_changed(self) -> None:
        done = self.on_small_disk("""
            mount -o remount,ro disk
            jertl facts --db disk/db
            jertl add --db disk/db note.jsonl""")
        self.assert_refused(done, "read-only")
        self.assertEqual(done.stdout, self.before)


class LostOutput(FaultCase):
    def to_full_disk(self, command: str, stdin: str = "") -> int:
        done = self.attempt(["bash", "-c", f"jertl {command} > /dev/full"], stdin)
        self.assertIn("cannot write the output", done.stderr)
        return done.returncode

    def test_a_commit_whose_output_cannot_be_written_exits_5(self) -> None:
        self.assertEqual(self.to_full_disk("run rules.jertl note=- --db db", notes(100, 101)), 5)
        self.assertEqual(self.to_full_disk("stream --db db", lines([{"add": envelopes("note", [{"n": 101}])}] * 2)), 5)
        self.assertEqual(self.counts()["seen"], 102)

    def test_so_does_one_whose_facts_cannot_be_printed(self) -> None:
        done = self.jertl("run", "rules.jertl", "note=more.jsonl", "--db", "db", "--format", "csv", status=5)
        self.assertIn("committed all the same", done.stderr)
        self.assertEqual(self.counts()["seen"], 400)

    def test_without_a_commit_it_exits_2(self) -> None:
        self.assertEqual(self.to_full_disk("run rules.jertl note.jsonl"), 2)
        self.assertEqual(self.to_full_disk("facts --db db"), 2)


class Damage(FaultCase):
    def test_a_limit_on_the_size_of_files_ends_a_stream_after_its_answer(self) -> None:
        line = lines([{"add": envelopes("large", ["x" * 1_000_000])}])
        done = self.attempt(["bash", "-c", f"ulimit -f {len(self.sound) // 1024 + 64}; jertl stream --db db"], line)
        self.assert_refused(done, "cannot write the store")
        self.assertIn('{"error":', done.stdout)
        self.assertEqual(self.facts(), self.before)

    def test_every_command_refuses_a_newer_format(self) -> None:
        at = self.sound.index(b"jertl.db")
        head = b"jertl.db" + struct.pack("<Q", 99) + self.sound[at + 16:at + 32]
        block = struct.pack("<Q", checksum(head, seed=checksum(bytes(16)))) + head
        self.file.write_bytes(self.sound[:at - 8] + block + self.sound[at + 32:])
        self.assert_all_refuse("format version 99")

    def test_every_command_refuses_a_file_that_is_emptied_cut_short_or_no_store(self) -> None:
        for content, words in [(b"", "is empty"), (self.sound[:100], "cut short"),
                               (self.sound[:len(self.sound) // 2], "cut short"), (b"text\n" * 9000, "does not start")]:
            self.file.write_bytes(content)
            self.assert_all_refuse(words)

    def assert_all_refuse(self, words: str) -> None:
        content = self.file.read_bytes()
        for command in (["facts"], ["verify"], ["dump"], ["stream"], ["backup", "copy"], ["query", "seen ~ n"],
                        ["add", "note.jsonl"], ["remove", "note.jsonl"], ["run", "rules.jertl"]):
            with self.subTest(command=command, size=len(content)):
                self.assert_refused(self.attempt(["jertl", *command, "--db", "db"]), words)
        self.assertEqual(self.file.read_bytes(), content)

    def test_a_flipped_bit_is_refused_or_harmless(self) -> None:
        self.jertl(*ADD)
        after, dice, refused = self.facts(), random.Random(2), 0
        for _ in range(80):
            content = bytearray(self.sound)
            content[dice.randrange(len(content))] ^= 1 << dice.randrange(8)
            self.file.write_bytes(content)
            is_sound = self.attempt(["jertl", "verify", "--db", "db"]).returncode == 0
            refused += not is_sound
            for words, right in [(("facts", "--db", "db"), self.before), (ADD, ""), (("facts", "--db", "db"), after)]:
                done = self.attempt(["jertl", *words])
                if done.returncode != 0 and not is_sound:
                    self.assert_refused(done, "the store is damaged")
                    break
                self.assertEqual((done.returncode, done.stdout), (0, right), done.stderr)
        self.assertGreater(refused, 20)
