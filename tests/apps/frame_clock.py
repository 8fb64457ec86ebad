# SPDX-License-Identifier: MIT
"""Times a program's frames once it is warm, and prints the result for test_frame_times.py."""
import time

WARM_FRAMES, TIMED_FRAMES = 15, 20


def report(renderer, draw):
    for frame in range(WARM_FRAMES):
        draw(frame)
    cpu, wall = time.process_time(), time.monotonic()
    for frame in range(TIMED_FRAMES):
        draw(WARM_FRAMES + frame)
    cpu, wall = time.process_time() - cpu, time.monotonic() - wall
    print(f"frame: {1e3 * cpu / TIMED_FRAMES:.2f} {1e3 * wall / TIMED_FRAMES:.2f} {renderer}")
