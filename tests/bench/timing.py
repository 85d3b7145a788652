"""Times whole processes, and prints the figures as Markdown tables."""
import mmap
import os
import signal
import sys
import threading
import time
from dataclasses import dataclass


@dataclass(frozen=True)
class Run:
    seconds: float
    peak_bytes: int
    failure: str = ""

    def __str__(self):
        return self.failure or (f"{self.seconds:.3g} s" if self.seconds >= 1 else f"{self.seconds * 1000:.3g} ms")


def once(command, output="stdout", limit=120):
    """Standard output goes to the named file."""
    arguments = [str(word) for word in command]
    files = [(os.POSIX_SPAWN_OPEN, descriptor, path, os.O_WRONLY | os.O_CREAT | os.O_TRUNC, 0o644) for descriptor, path in ((1, output), (2, "stderr"))]
    # Freeing the last run's output is not this run's work.
    if os.path.isfile(output):
        os.unlink(output)
    children = []
    alarm = threading.Timer(limit, lambda: os.kill(children[0], signal.SIGKILL))
    alarm.start()
    start = time.perf_counter()
    try:
        children.append(os.posix_spawnp(arguments[0], arguments, os.environ, file_actions=files))
        _, status, usage = os.wait4(children[0], 0)
        seconds = time.perf_counter() - start
    finally:
        alarm.cancel()
    failure = f"over {limit} s" if seconds >= limit else f"status {os.waitstatus_to_exitcode(status)}" if status else ""
    return Run(seconds, usage.ru_maxrss * 1024, failure)


def best(*command, output="stdout", runs=5, limit=120):
    """The fastest of several runs, or of as many as fit into five seconds."""
    done = [once(command, output, limit)]
    while len(done) < runs and not done[-1].failure and sum(run.seconds for run in done) < 5:
        done.append(once(command, output, limit))
    return done[-1] if done[-1].failure else min(done, key=lambda run: run.seconds)


def touch(size):
    """A virtual machine hands unused memory back to its host, and using it again then costs ten times as much. A
    small run finds the pages of the run before it, and this gives a large one the same start."""
    if os.fork() == 0:  # a process of its own, as a child's peak memory starts at its parent's
        with mmap.mmap(-1, size, mmap.MAP_PRIVATE) as memory:
            memory.madvise(mmap.MADV_HUGEPAGE)
            for at in range(0, size, mmap.PAGESIZE):
                memory[at] = 1
        os._exit(0)
    os.wait()


def make(path, *command):
    """An input, made once."""
    if not os.path.exists(path) and once(command, path, 600).failure:
        with open("stderr", encoding="utf-8") as said:
            sys.exit(f"{' '.join(map(str, command))}: {said.read()}")
    return path


def ratio(run, baseline):
    return "" if run.failure or baseline.failure else f"{run.seconds / baseline.seconds:.1f}"


def row(*cells):
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def table(title, *columns):
    print(f"\n## {title}\n")
    row(*columns)
    print("|---" * len(columns) + "|")
