"""Runs the program that the environment variable DEMO names."""

import os
import pty
import random
import signal
import subprocess
import tempfile
import unittest
from pathlib import Path


class Demo(unittest.TestCase):
    def command(self, a, b):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        paths = [Path(folder.name, "a 1.txt"), Path(folder.name, "b.txt")]
        for path, content in zip(paths, [a, b], strict=True):
            path.write_bytes(content)
        return [os.environ["DEMO"], *paths]

    def values(self, a, b=None):
        output = subprocess.check_output(self.command(a, a if b is None else b), text=True).splitlines()
        values = [line.split()[0] for line in output[2:-1]]
        self.assertEqual(output[0], f"length: {len(values)}")
        return values

    def test_built_in_pair(self):
        self.assertRegex(subprocess.check_output([os.environ["DEMO"]], text=True), r"(?s)^length: 4\n.*time: ")

    def test_layouts(self):
        self.assertEqual(self.values(b"\xef\xbb\xbf-1\r\n\r\n+2\t 03", b"-1 2\r3\n"), ["-1", "2", "3"])
        self.assertEqual(self.values(b"", b" \n"), [])

    def test_decimals(self):
        self.assertEqual(self.values(b"-0.0 .1 2. 1e3", b"0 0.10 2 1000"), ["-0", "0.1", "2", "1000"])

    def test_large_integers_are_exact(self):
        for values in [[-(2**63), 2**53, 2**53 + 1, 2**63 - 1], [0, 2**64 - 2, 2**64 - 1]]:
            self.assertEqual(self.values(" ".join(map(str, values)).encode()), [str(value) for value in values])
        self.assertEqual(len(self.values(b"0.5 9007199254740992")), 2)

    def test_long_answers_are_abridged(self):
        text = " ".join(map(str, range(1000))).encode()
        self.assertRegex(subprocess.check_output(self.command(text, text), text=True), r"(?s)1000\n.*\(980 more\).*999")

    def test_refusals(self):
        faults = {
            "is not a number": [b"x", b"1,2", b"nan", b"inf", b"0x10", b"1e", b"-", b".", b"1.2.3", b"1\x002", b"1-2"],
            "does not fit in 64 bits": [b"18446744073709551616", b"-9223372036854775809"],
            "would be rounded": [b"9007199254740993 0.5", b"9007199254740993.0", b"-1 18446744073709551615"],
            "beyond the range": [b"1e999", b"1e-999"],
        }
        for cause, words in faults.items():
            for word in words:
                run = subprocess.run(self.command(b"1\r\n\n" + word, b"1"), capture_output=True, text=True, check=False)
                self.assertEqual((run.returncode, run.stdout), (1, ""), word)
                self.assertRegex(run.stderr, f'a 1.txt:3: ".*" .*{cause}')
        for path in ["no such file", "."]:
            run = subprocess.run([os.environ["DEMO"], path, path], capture_output=True, text=True, check=False)
            self.assertEqual((run.returncode, run.stderr.split(":")[0]), (1, path))

    def test_ctrl_c_once_the_bar_shows(self):
        dice = random.Random(1)
        a, b = (" ".join(map(str, dice.choices(range(15000), k=4000000))).encode() for _ in range(2))
        terminal, screen = pty.openpty()
        with subprocess.Popen(self.command(a, b), stderr=screen, stdout=subprocess.PIPE) as demo:
            os.close(screen)
            shown = b""
            while b"%" not in shown:
                shown += os.read(terminal, 4096)
            demo.send_signal(signal.SIGINT)
            while b"interrupted" not in shown:
                shown += os.read(terminal, 4096)
            self.assertEqual((demo.stdout.read(), demo.wait()), (b"", 130))
        os.close(terminal)
