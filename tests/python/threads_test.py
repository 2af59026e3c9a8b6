"""The interpreter's lock, threads and signals."""
import queue
import signal
import subprocess
import sys
import threading
import unittest
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import jertl_engine as jertl

ENDLESS = "n ~ a  n ~ b  n ~ c  n ~ d  <<(a * b + c * d) % 7 == 8>>"
PATIENCE = 120  # seconds, after which work that should have been stopped fails by itself


def endless_session():
    session = jertl.Session(jertl.Rules.parse(f"kind go rule r: go ~ _ {ENDLESS} --> never := a"),
                            options=jertl.Options(timeout=PATIENCE))
    session.add_all("n", range(1000))
    session.run()
    session.add("go", 1)
    return session


class Threads(unittest.TestCase):
    def test_another_thread_runs_meanwhile_and_may_only_cancel(self):
        session, running = endless_session(), threading.Event()
        session.on_progress(lambda progress: running.set())
        with ThreadPoolExecutor() as pool:
            run = pool.submit(session.run)
            self.assertTrue(running.wait(PATIENCE))
            for use in (session.kinds, session.run, session.close, session.fork, lambda: session.add("n", 1)):
                self.assertRaisesRegex(jertl.UsageError, "another thread", use)
            session.cancel()
            self.assertEqual(run.exception().cause, "cancelled")
        self.assertEqual(session.kinds(), ["n"])

    def test_changes_may_be_read_by_another_thread_while_the_session_goes_on(self):
        session, commits = jertl.Session(jertl.Rules.parse("rule r: n ~ x --> m := x")), queue.Queue()
        session.subscribe(commits.put)
        with ThreadPoolExecutor() as pool:
            read = pool.submit(lambda: [commits.get(timeout=PATIENCE).added[0].value for _ in range(200)])
            for number in range(200):
                session.add("n", number)
                session.run()
            self.assertEqual(read.result(), list(range(200)))

    def test_forks_decide_in_threads_with_a_python_function(self):
        rules = jertl.Rules.parse("kind n rule r: n ~ x --> m := <<twice(x)>>", functions={"twice": lambda x: 2 * x})
        session = jertl.Session(rules)
        session.run()

        def decide(fork, number):
            fork.add_all("n", range(number))
            fork.run()
            return sum(fork.facts("m"))
        with ThreadPoolExecutor() as pool:
            sums = pool.map(decide, [session.fork() for _ in range(3)], (10, 100, 1000))
            self.assertEqual(list(sums), [90, 9900, 999000])

    def test_python_exits_quietly_while_a_daemon_thread_runs(self):
        program = """if True:
            import threading, time, threads_test
            session, running = threads_test.endless_session(), threading.Event()
            session.on_progress(lambda progress: running.set())
            threading.Thread(target=session.run, daemon=True).start()
            running.wait()
            class Slow:
                def __del__(self, sleep=time.sleep):
                    sleep(0.3)
            slow = Slow()"""
        done = subprocess.run([sys.executable, "-c", program], cwd=Path(__file__).parent, capture_output=True,
                              timeout=PATIENCE)
        self.assertEqual((done.returncode, done.stderr), (0, b""))


class Signals(unittest.TestCase):
    def interrupt_soon(self, handler=signal.default_int_handler):
        self.addCleanup(signal.signal, signal.SIGINT, signal.signal(signal.SIGINT, handler))
        timer = threading.Timer(0.2, signal.pthread_kill, [threading.get_ident(), signal.SIGINT])
        timer.start()
        self.addCleanup(timer.cancel)

    def assert_interrupted(self, work):
        self.interrupt_soon()
        with self.assertRaises(KeyboardInterrupt) as caught:
            work()
        self.assertIsNone(caught.exception.__context__)  # so the work did not first end at its timeout

    def test_ctrl_c_rolls_a_run_back_and_the_session_goes_on(self):
        session = endless_session()
        self.assert_interrupted(session.run)
        session.add("n", -1)
        self.assertEqual((session.run().added_count, session.kinds()), (1, ["n"]))

    def test_ctrl_c_stops_a_query(self):
        session = endless_session()
        self.assert_interrupted(lambda: session.query(ENDLESS))
        self.assertEqual(session.count("n"), 1000)

    def test_ctrl_c_stops_a_match(self):
        matcher = jertl.Matcher("[*_, a, *_, b, *_, c, *_, <<@ == a + b + c + 0.5>>, *_]",
                                options=jertl.Options(timeout=PATIENCE))
        self.assert_interrupted(lambda: matcher.match(range(2000)))

    def test_a_handler_that_does_not_raise_lets_the_run_go_on(self):
        session, heard = endless_session(), []
        self.interrupt_soon(lambda *signal: heard.append("signal"))

        def listen(progress):
            if heard:
                heard.append("progress")
            if len(heard) > 3:
                session.cancel()
        session.on_progress(listen)
        self.assertRaisesRegex(jertl.RunError, "cancelled", session.run)
        self.assertEqual(heard[:4], ["signal", "progress", "progress", "progress"])
