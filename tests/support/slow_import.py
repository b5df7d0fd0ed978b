"""A module that takes more than a second of CPU time to import."""

import time

_start = time.process_time()
while time.process_time() < _start + 1.2:
    pass


def nap():
    time.sleep(1.2)
    return "rested"
