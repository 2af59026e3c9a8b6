"""A store that is shared with containers: through a read-only mount, and under one process id."""
import fcntl
import os
import subprocess
import threading
import unittest

from scratch_case import ScratchCase, Stream, envelopes, lines, works

READ_ONLY = ("unshare", "-rm", "sh", "-c", 'mount --bind db view && mount -o remount,bind,ro view && exec "$@"', "sh")
CONTAINED = ("unshare", "-r", "--pid", "--kill-child")
ACCOUNTS = 5000


@unittest.skipUnless(works("unshare", "-rm", "mount", "--bind", "/tmp", "/tmp"), "nothing can be mounted")
class ReadOnlyMount(ScratchCase):
    def setUp(self) -> None:
        super().setUp()
        self.write("rules.jertl", 'kind account key "id"')
        self.jertl("run", "rules.jertl", "account=-", "--db", "db",
                   stdin=lines({"id": n, "pad": "x" * 150} for n in range(ACCOUNTS)))
        (self.folder / "view").mkdir()

    def test_backups_and_readers_are_sound_beside_a_busy_writer(self) -> None:
        writer, done = self.stream("--db", "db"), threading.Event()

        def write() -> None:
            turn = 0
            while not done.is_set():
                turn += 1
                writer.ask(add=envelopes("account", [{"id": (turn * 997 + n * 251) % ACCOUNTS, "turn": turn}
                                                     for n in range(5)]))

        thread = threading.Thread(target=write)
        thread.start()
        commands = (["backup", "a"], ["verify"], ["dump"], ["backup", "b"])
        outcomes = [self.attempt([*READ_ONLY, "jertl", *command, "--db", "view"]) for command in commands]
        done.set()
        thread.join()
        self.assertEqual([(each.returncode, "damaged" in each.stderr) for each in outcomes], [(0, False)] * 4)
        for copy in "ab":
            self.jertl("verify", "--db", copy)
            self.assertEqual(self.counts(copy), {"account": ACCOUNTS})

    def test_a_reader_waits_for_a_writer_no_longer_than_its_timeout(self) -> None:
        folder = os.open(self.folder / "db", os.O_RDONLY)
        self.addCleanup(os.close, folder)
        fcntl.flock(folder, fcntl.LOCK_EX)
        done = self.attempt([*READ_ONLY, "jertl", "backup", "--db", "view", "copy", "--timeout", "0.05"])
        self.assertEqual((done.returncode, "--timeout" in done.stderr), (3, True), done.stderr)
        self.assertFalse((self.folder / "copy").exists())


@unittest.skipUnless(works(*CONTAINED, "true"), "no container can be made")
class OneProcessId(ScratchCase):
    def test_the_second_is_told_the_cause_and_the_first_goes_on(self) -> None:
        self.write("rules.jertl", "kind n")
        with subprocess.Popen([*CONTAINED, "jertl", "stream", "rules.jertl", "--db", "db"], cwd=self.folder,
                              stdin=subprocess.PIPE, stdout=subprocess.PIPE, encoding="utf-8") as process:
            first = Stream(process)
            first.ask(add=envelopes("n", [1]))
            for command in (["facts"], ["add", "n=-"]):
                second = self.attempt([*CONTAINED, "jertl", *command, "--db", "db"], "5")
                self.assertEqual((second.returncode, "same process id, 1" in second.stderr), (4, True), second.stderr)
            first.ask(add=envelopes("n", [2]))
        self.assertEqual(self.values("n"), [1, 2])
