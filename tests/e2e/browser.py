"""Browsers, driven with real keys and clicks: Chromium by its driver, Firefox by Marionette."""
import base64
import http.client
import json
import os
import re
import shutil
import socket
import subprocess
import time
from pathlib import Path

from harness import need

RIGHT, LEFT, DOWN, ENTER, ESCAPE = "\ue014", "\ue012", "\ue015", "\ue007", "\ue00c"


class Browser:
    """`send` takes the WebDriver commands that both have, by Marionette's names."""

    def open(self, path, fragment=""):
        self.send("Navigate", url="about:blank")
        self.send("Navigate", url=path.as_uri() + fragment)

    def run(self, body, *arguments):
        """The result of a function's body. It sees the page as a reader does, not its variables."""
        return self.send("ExecuteScript", script=body, args=list(arguments))

    def act(self, kind, *actions):
        self.send("PerformActions", actions=[{"type": kind, "id": kind, "actions": list(actions)}])

    def press(self, keys):
        self.act("key", *({"type": move, "value": key} for key in keys
                          for move in ("keyDown", "keyUp")))

    def centre(self, selector):
        return self.run("const box = document.querySelector(arguments[0]).getBoundingClientRect();"
                        "return [box.x + box.width / 2, box.y + box.height / 2].map(Math.round);",
                        selector)

    def drag(self, selector, across, down):
        x, y = self.centre(selector)
        self.act("pointer", {"type": "pointerMove", "x": x, "y": y, "duration": 0},
                 {"type": "pointerDown", "button": 0},
                 {"type": "pointerMove", "x": x + across, "y": y + down, "duration": 0},
                 {"type": "pointerUp", "button": 0})

    def click(self, selector):
        self.drag(selector, 0, 0)

    def scroll(self, selector, down):
        x, y = self.centre(selector)
        self.act("wheel", {"type": "scroll", "x": x, "y": y, "deltaX": 0, "deltaY": down})

    def wait_for(self, body):
        deadline = time.monotonic() + 120
        while not self.run(body):
            assert time.monotonic() < deadline, body
            time.sleep(.05)

    def resize(self, width, height):
        self.send("SetWindowRect", width=width, height=height)

    def photograph(self, path):
        Path(path).write_bytes(base64.b64decode(self.send("TakeScreenshot", full=False)))


class Chromium(Browser):
    PATHS = {"Navigate": "url", "ExecuteScript": "execute/sync", "PerformActions": "actions",
             "SetWindowRect": "window/rect", "Back": "back", "Forward": "forward",
             "TakeScreenshot": "screenshot"}

    def __init__(self, profile):
        binary = shutil.which("chromium-browser") or need("chromium")
        self.process = subprocess.Popen([need("chromedriver"), "--port=0"], text=True,
                                        stdout=subprocess.PIPE, stderr=subprocess.DEVNULL)
        self.port = next(int(found[1]) for line in self.process.stdout
                         if (found := re.search(r"successfully on port (\d+)", line)))
        options = {"binary": binary, "args": [
            "--headless", "--disable-gpu", "--disable-quic", "--disable-component-update",
            "--host-resolver-rules=MAP * ~NOTFOUND", f"--user-data-dir={profile}",
            *(["--no-sandbox"] if os.geteuid() == 0 else [])]}
        self.session = "/session/" + self.request("POST", "/session", {
            "capabilities": {"alwaysMatch": {"goog:chromeOptions": options}}})["sessionId"]

    def request(self, method, path, body=None):
        connection = http.client.HTTPConnection("127.0.0.1", self.port, timeout=300)
        connection.request(method, path, None if body is None else json.dumps(body))
        answer = connection.getresponse()
        value = json.load(answer)["value"]
        connection.close()
        assert answer.status == 200, value
        return value

    def send(self, command, **body):
        path = f"{self.session}/{self.PATHS[command]}"
        is_query = command == "TakeScreenshot"
        return self.request("GET", path) if is_query else self.request("POST", path, body)

    def close(self):
        try:
            self.request("DELETE", self.session)
        finally:
            self.process.terminate()
            self.process.communicate()


class Firefox(Browser):
    def __init__(self, profile):
        binary = shutil.which("firefox") or need("firefox-esr")
        profile.mkdir()
        (profile / "user.js").write_text('user_pref("marionette.port", 0);\n'
                                         'user_pref("network.dns.disabled", true);\n')
        self.process = subprocess.Popen(
            [binary, "--headless", "--marionette", "--no-remote", "--profile", profile],
            stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL,
            env={**os.environ, "HOME": str(profile)})
        port = profile / "MarionetteActivePort"
        while not (port.exists() and port.read_text()):
            assert self.process.poll() is None, "Firefox did not start"
            time.sleep(.1)
        self.socket = socket.create_connection(("127.0.0.1", int(port.read_text())), timeout=300)
        self.answers = self.socket.makefile("rb")
        self.receive()
        self.send("NewSession", capabilities={})

    def receive(self):
        length = b"".join(iter(lambda: self.answers.read(1) or b":", b":"))
        return json.loads(self.answers.read(int(length)))

    def send(self, command, **body):
        text = json.dumps([0, 1, f"WebDriver:{command}", body]).encode()
        self.socket.sendall(b"%d:%s" % (len(text), text))
        _, _, error, result = self.receive()
        assert error is None, error
        return (result or {}).get("value")

    def close(self):
        self.answers.close()
        self.socket.close()
        self.process.terminate()
        self.process.wait()
