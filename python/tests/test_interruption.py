"""A real SIGINT, in a script and in a Jupyter kernel."""

import json
import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import jupyter_client.manager
import psutil
import pytest

import hindsight_sim as hs

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="it needs signals")

ENV = {**os.environ, "PYTHONPATH": str(Path(hs.__file__).parents[1])}
SCENARIO = {
    "problem": "matching",
    "instance": {"family": {"name": "zipf", "n": 20}},
    "arrivals": {"process": "iid"},
}
START = f"""
import hindsight_sim as hs
class First(hs.MatchingPolicy):
    def match(self, market, request):
        return min(request.free, default=None)
endless = dict({SCENARIO!r}, replications=10**8)
"""


@pytest.mark.parametrize("policy", ["'greedy'", "First"])
def test_ctrl_c_keeps_what_is_finished(policy, tmp_path):
    script = f"""{START}
import signal
signal.signal(signal.SIGINT, signal.default_int_handler)  # a background job starts without it
try:
    hs.run(**endless, policies=[{policy}], out={str(tmp_path)!r})
except KeyboardInterrupt as stop:
    print(stop.study.summary.replications[0])
"""
    process = subprocess.Popen([sys.executable, "-c", script], env=ENV, stdout=subprocess.PIPE)
    try:
        while not any(tmp_path.glob("runs/part-*")):
            assert process.poll() is None
            time.sleep(0.05)
        (program,) = psutil.Process(process.pid).children(recursive=True)
        process.send_signal(signal.SIGINT)
        finished = json.loads(process.communicate(timeout=120)[0])
    finally:
        process.kill()
    assert not program.is_running()
    kept = hs.load(tmp_path)
    assert kept.runs["replication"].tolist() == list(range(finished))
    assert f"only {finished} of" in repr(kept)
    whole = hs.run(**SCENARIO, policies=["greedy"], replications=min(finished, 50))
    assert kept.runs["value"][:50].tolist() == whole.runs["value"].tolist()


def test_a_kernel_shows_a_bar_and_can_be_interrupted():
    kernel, client = jupyter_client.manager.start_new_kernel(env=ENV)
    shown = []

    def watch(message):
        shown.append(json.dumps(message["content"]))
        if message["msg_type"] == "update_display_data" and "left" in shown[-1] and not stopped:
            stopped.append(kernel.interrupt_kernel())

    stopped = []
    try:
        cell = START + "hs.run(**endless, policies=['greedy'])"
        reply = client.execute_interactive(cell, output_hook=watch, timeout=120)
        assert reply["content"]["ename"] == "Interrupted"
        assert psutil.Process(kernel.provisioner.pid).children() == []
        client.execute_interactive("hs.load()", output_hook=watch, timeout=120)
    finally:
        client.stop_channels()
        kernel.shutdown_kernel(now=True)
    assert any("<progress" in content for content in shown)
    assert any("<td>greedy</td>" in content for content in shown)
