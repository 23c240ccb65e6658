"""Watches `cargo xtask demo --window`, and closes it: `python tests/demo_check.py XTASK`.

It needs a screen, openbox and xdotool.
"""

import subprocess
import sys
import time


def xdotool(*words):
    done = subprocess.run(["xdotool", *words], check=True, capture_output=True, timeout=60)
    return done.stdout.decode()


with subprocess.Popen(["openbox"], stderr=subprocess.DEVNULL) as manager:
    time.sleep(2)
    demo = subprocess.Popen([sys.argv[1], "demo", "--window"], stdout=subprocess.PIPE, text=True)
    try:
        window = xdotool("search", "--sync", "--onlyvisible", "--name", "^Keyglass$").split()[0]
        time.sleep(8)
        assert "760x480" in xdotool("getwindowgeometry", window)
        xdotool("key", "alt+F4")
        output, _ = demo.communicate(timeout=60)
    finally:
        demo.kill()
        manager.terminate()
print(output)
assert demo.returncode == 0 and "F# minor, Camelot 11A" in output
