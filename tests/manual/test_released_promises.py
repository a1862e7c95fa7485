"""The names, files and stored rows of earlier releases still work."""

import subprocess
import sys


def test_every_release_is_kept(shared):
    command = [sys.executable, shared / "tools" / "released.py"]
    checked = subprocess.run(command, capture_output=True, text=True, check=False)
    assert checked.returncode == 0, checked.stdout + checked.stderr
