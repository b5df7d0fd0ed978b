"""A search's patience is used up by its own work, and by nothing else."""

import hashlib
import threading
import time

from ripplecut.server.division.cells.deadline import Deadline


def work(seconds):
    until = time.thread_time() + seconds
    while time.thread_time() < until:
        hashlib.sha256(bytes(100_000))


def test_neither_waiting_nor_another_threads_work_uses_up_patience_but_a_solvers_does():
    patience, limit = Deadline.after(3000).within(0.2), Deadline.after(0.2)
    (other := threading.Thread(target=work, args=(0.3,))).start()
    other.join()
    assert limit.passed and not patience.passed
    assert patience.wait_for(lambda: work(0.25), grace=200)
    assert patience.passed
