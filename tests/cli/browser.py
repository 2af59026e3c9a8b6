"""Drives a headless Chromium through chromedriver, by the WebDriver protocol."""
import base64
import http.client
import json
import os
import shutil
import signal
import subprocess
from contextlib import ExitStack
from pathlib import Path
from typing import Any

from http_case import wait_until
from scratch_case import PATIENCE

CONTROL, RELEASE, TAB, ENTER, DOWN, RIGHT = "\ue009", "\ue000", "\ue004", "\ue007", "\ue015", "\ue014"
FLAGS = ["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking",
         "--disable-component-update", "--disable-sync", "--disable-dev-shm-usage", "--no-proxy-server",
         "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"]


class Browser:
    def __init__(self, stack: ExitStack) -> None:
        """It ends with `stack`."""
        driver = stack.enter_context(subprocess.Popen(["chromedriver", "--port=0"], stdout=subprocess.PIPE,
                                                      encoding="utf-8", start_new_session=True))
        stack.callback(os.killpg, driver.pid, signal.SIGKILL)
        assert driver.stdout
        self.port = int(next(line for line in driver.stdout if "successfully" in line).split()[-1].rstrip("."))
        options = {"binary": shutil.which("chromium"), "args": FLAGS + ["--no-sandbox"] * (os.geteuid() == 0)}
        wanted = {"goog:chromeOptions": options, "goog:loggingPrefs": {"browser": "SEVERE"}}
        self.session = "/session"
        self.session += "/" + self.call("", {"capabilities": {"alwaysMatch": wanted}})["sessionId"]
        stack.callback(self.call, "", None, "DELETE")
        self.emulate("setDeviceMetricsOverride", width=1280, height=760, deviceScaleFactor=1, mobile=False)

    def call(self, path: str, body: Any = None, method: str = "POST") -> Any:
        link = http.client.HTTPConnection("127.0.0.1", self.port, timeout=PATIENCE)
        try:
            link.request(method, self.session + path, None if body is None else json.dumps(body))
            response = link.getresponse()
            value = json.load(response)["value"]
        finally:
            link.close()
        assert response.status == 200, value["message"]
        return value

    def emulate(self, command: str, **settings: Any) -> None:
        self.call("/goog/cdp/execute", {"cmd": f"Emulation.{command}", "params": settings})

    def prefer(self, scheme: str) -> None:
        self.emulate("setEmulatedMedia", features=[{"name": "prefers-color-scheme", "value": scheme}])

    def visit(self, address: str) -> None:
        self.call("/url", {"url": address})

    def run(self, script: str, *arguments: Any) -> Any:
        return self.call("/execute/sync", {"script": script, "args": arguments})

    def texts(self, selector: str) -> list[str]:
        """Of the elements that are shown."""
        return list(self.run("return [...document.querySelectorAll(arguments[0])]"
                             ".filter((each) => each.checkVisibility()).map((each) => each.textContent)", selector))

    def see(self, selector: str, words: str) -> None:
        try:
            wait_until(lambda: any(words in text for text in self.texts(selector)), 60)
        except AssertionError as error:
            raise AssertionError(f"{selector} shows {self.texts(selector)}, and not {words}") from error

    def element(self, selector: str, words: str = "") -> str:
        self.see(selector, words)
        found = self.run("return [...document.querySelectorAll(arguments[0])]"
                         ".find((each) => each.checkVisibility() && each.textContent.includes(arguments[1]))",
                         selector, words)
        return f"/element/{next(iter(found.values()))}"

    def click(self, selector: str, words: str = "") -> None:
        self.call(self.element(selector, words) + "/click", {})

    def type(self, keys: str) -> None:
        """Into whatever has the focus."""
        focused = self.call("/element/active", None, "GET")
        self.call(f"/element/{next(iter(focused.values()))}/value", {"text": keys})

    def errors(self) -> list[str]:
        return [entry["message"] for entry in self.call("/se/log", {"type": "browser"})]

    def photograph(self, name: str) -> None:
        """Only where JERTL_SCREENSHOTS names a folder."""
        if folder := os.environ.get("JERTL_SCREENSHOTS"):
            Path(folder, f"{name}.png").write_bytes(base64.b64decode(self.call("/screenshot", None, "GET")))
