"""Ctrl-C, crashes and threads. A test finds its processes by a mark in their environment."""
import concurrent.futures
import contextlib
import os
import pathlib
import signal
import subprocess
import sys
import time
import uuid

import pytest

import ltlrace

ENDLESS = "x = 0 & G(wnext(x) = x + 1) & F(x < 0)"
PRELUDE = f"""import ltlrace, signal, sys, threading, time, warnings
warnings.simplefilter("ignore", ltlrace.InputWarning)
signal.signal(signal.SIGINT, signal.default_int_handler)
endless = ltlrace.parse("{ENDLESS}")
"""
SOLVE = 'endless.solve(config="unravel/z3+unravel/cvc5")'


def wait_until(condition):
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.01)


@pytest.fixture
def marked(monkeypatch):
    """Lists the live processes that this test has started."""
    mark = uuid.uuid4().hex
    monkeypatch.setenv("LTLRACE_TEST_MARK", mark)

    def processes():
        found = []
        for environment in pathlib.Path("/proc").glob("[0-9]*/environ"):
            with contextlib.suppress(OSError):
                if mark.encode() in environment.read_bytes():
                    found.append(int(environment.parent.name))
        return found

    yield processes
    for process in processes():
        with contextlib.suppress(ProcessLookupError):
            os.kill(process, signal.SIGKILL)


@pytest.fixture
def fake_worker(folder, monkeypatch):
    def install(commands):
        (folder / "worker").write_text(f"#!/bin/sh\n{commands}\n")
        (folder / "worker").chmod(0o755)
        monkeypatch.setenv("LTLRACE_WORKER", str(folder / "worker"))

    return install


def start(program):
    return subprocess.Popen([sys.executable, "-c", PRELUDE + program], text=True,
                            stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.PIPE,
                            start_new_session=True)


def interrupted(call):
    """A program that makes the call, and then stays until its input ends."""
    return start(f"""try:
    print("calling", flush=True)
    {call}
except KeyboardInterrupt:
    print("interrupted", flush=True)
sys.stdin.read()""")


def assert_interrupted(program, marked):
    wait_until(lambda: marked() == [program.pid])
    assert program.communicate(timeout=60) == ("calling\ninterrupted\n", "")
    assert program.returncode == 0


@pytest.mark.parametrize("send", [os.kill, os.killpg], ids=["notebook", "terminal"])
@pytest.mark.parametrize("call", [
    SOLVE, 'ltlrace.bench(families={ltlrace.Family(lambda n: endless, "e"): 1}, '
           'configs="unravel/z3", timeout=600)'], ids=["solve", "bench"])
def test_ctrl_c_ends_the_solvers(marked, send, call):
    program = interrupted(call)
    wait_until(lambda: len(marked()) >= 4)
    send(program.pid, signal.SIGINT)
    assert_interrupted(program, marked)


@pytest.mark.parametrize("call", [
    "endless.verify('p')", "endless.analyze()", "endless.check({'x': [1]})", "endless.convert()",
    "endless.monitor().step({'x': 1})", "ltlrace.report('runs.csv', 'runs.html')"])
def test_ctrl_c_ends_any_call_even_if_its_worker_hangs(marked, fake_worker, call):
    fake_worker("exec sleep 600")
    program = interrupted(call)
    wait_until(lambda: len(marked()) >= 2)
    program.send_signal(signal.SIGINT)
    assert_interrupted(program, marked)


@pytest.mark.parametrize("call", ["ltlrace.load('pipe')", "ltlrace.read_results('pipe')",
                                  "endless.check('pipe')"])
def test_ctrl_c_ends_the_reading_of_a_file(marked, call):
    os.mkfifo("pipe")
    program = interrupted(call)
    with open("pipe", "w"):
        program.send_signal(signal.SIGINT)
        assert_interrupted(program, marked)


@pytest.mark.parametrize("call, processes", [
    (SOLVE, 4), ("monitor = endless.monitor(); monitor.step({'x': 0}); time.sleep(600)", 2)])
def test_workers_end_when_the_interpreter_is_killed(marked, call, processes):
    with start(call) as program:
        wait_until(lambda: len(marked()) >= processes)
        program.kill()
    wait_until(lambda: not marked())


def test_the_interpreter_ends_quietly_during_a_daemon_threads_call(marked):
    program = start(f"""class Slow:
    def __del__(self, sleep=time.sleep):
        sleep(0.2)  # So that the thread asks for the lock while the interpreter ends.
sys.slow = Slow()
threading.Thread(target=lambda: {SOLVE}, daemon=True).start()
sys.stdin.read()""")
    wait_until(lambda: len(marked()) >= 4)
    assert program.communicate(timeout=60) == ("", "") and program.returncode == 0
    wait_until(lambda: not marked())


@pytest.mark.filterwarnings("ignore::ltlrace.InputWarning")
def test_a_crash_of_the_solvers_gives_unknown(marked):
    with concurrent.futures.ThreadPoolExecutor() as pool:
        call = pool.submit(ltlrace.parse(ENDLESS).solve, config="unravel/z3", timeout=60)
        wait_until(lambda: len(marked()) >= 3)
        for process in marked():
            with contextlib.suppress(ProcessLookupError):
                os.kill(process, signal.SIGKILL)
    assert (call.result().verdict, call.result().cause) == ("unknown", "fault")
    assert ltlrace.parse("p").solve().verdict == "sat"


@pytest.mark.filterwarnings("ignore::ltlrace.InputWarning")
def test_a_crash_never_gives_a_verdict(fake_worker):
    spec = ltlrace.parse("p")
    fake_worker("ulimit -c 0; kill -SEGV $$")
    assert spec.verify().verdict == "unknown"
    assert spec.check({"p": [True] * 1_000_000}).result == "UNCHECKED"
    with pytest.raises(ltlrace.Failure) as failure:
        spec.convert()
    assert failure.value.cause == "fault"


def test_another_thread_runs_meanwhile_and_cancels(marked):
    cancel = ltlrace.Cancellation()
    with concurrent.futures.ThreadPoolExecutor() as pool:
        call = pool.submit(ltlrace.parse(ENDLESS).solve, config="unravel/z3", cancel=cancel)
        wait_until(marked)
        assert ltlrace.parse("p").solve().verdict == "sat" and not call.done()
        cancel.cancel()
    assert (call.result().verdict, call.result().cause) == ("unknown", "cancelled")
    assert marked() == []


def test_threads_share_a_specification():
    spec = ltlrace.parse("x >= 0")
    with concurrent.futures.ThreadPoolExecutor(4) as pool:
        answers = pool.map(lambda n: spec.solve(property=spec["x"] == n), range(24))
        assert [answer.model["x"][0] for answer in answers] == list(range(24))


def test_a_monitor_outlives_its_thread_and_its_worker_ends_with_it(marked):
    with concurrent.futures.ThreadPoolExecutor() as pool:
        monitor = pool.submit(ltlrace.parse("G(x > 0)").monitor).result()
        assert pool.submit(monitor.step, {"x": 1}).result() == "satisfied so far"
    assert monitor.step({"x": 0}) == "violated" and marked()
    del monitor
    assert marked() == []


def test_calls_leave_no_descriptor_and_no_child():
    def state():
        tasks = pathlib.Path("/proc/self/task")
        return len(os.listdir("/proc/self/fd")), (tasks / str(os.getpid()) / "children").read_text()

    spec, before = ltlrace.parse("F p"), state()
    spec.solve(), spec.check({"p": [True]}), spec.monitor().step({"p": True})
    with pytest.raises(ltlrace.Error):
        spec.check({"q": [True]})
    assert state() == before
