"""The `simulate` command. It stands outside the package, so that it need not wait for pandas."""

import importlib.util
import os
import signal
import subprocess
import sys


def main() -> None:
    """Hand over to the program that came with the package."""
    package = importlib.util.find_spec("hindsight_sim")
    if package is None or package.origin is None:
        sys.exit("simulate: the package hindsight_sim is not installed")
    program = os.path.join(os.path.dirname(package.origin), "bin", "simulate")
    if sys.platform == "win32":  # it has no exec, and gives Ctrl-C to both processes
        signal.signal(signal.SIGINT, lambda *_: None)
        sys.exit(subprocess.call([program + ".exe", *sys.argv[1:]]))
    signal.signal(signal.SIGPIPE, signal.SIG_DFL)  # Python ignores it, which would be inherited
    os.execv(program, [program, *sys.argv[1:]])
