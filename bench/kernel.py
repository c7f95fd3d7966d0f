"""The kernel's start-up time and memory: `python3 binder/lab.py bench kernel`."""

import argparse
import statistics
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import psutil

from launcher import kernelspec, layout
from launcher.process import LabError, exit_with
from tasks import notebooks
from tasks.kernel import Kernel

STUDY = "MonteCarlo.of(Scenario.caseA()).runs(50).seed(1)"
FIRST_FIGURE = f"""\
Plots.rmsError({STUDY}
    .compare(Filters.triad(), Filters.mekf(), Filters.hInfinity(0.9), Filters.game()))"""
# A tenth of Case A's length, so that 200 of them end within minutes.
OWN_FILTER = """\
MonteCarlo.of(Scenario.caseA().withDuration(3)).runs(50).compare(Filters.gainLaw("mine", s ->
    SO3.sym(matmul(s.gain(), SO3.hat(s.gyro()))).mul(2)
        .sub(matmul(s.gain(), s.information(), s.gain()))
        .add(SO3.identity().mul(s.g() * s.g()).reshape(1, 3, 3)))).summary()"""


def run(kernel: Kernel, cell: str) -> None:
    """Run a cell that must not fail."""
    for output in kernel.run(cell, 600):
        if output.output_type == "error":
            raise LabError(notebooks.plain("\n".join(output.traceback)))


def resident_mb(kernel: Kernel) -> float:
    """The kernel's resident memory, native included."""
    pid = getattr(kernel.manager.provisioner, "pid")  # noqa: B009
    return float(psutil.Process(pid).memory_info().rss) / 1e6


@contextmanager
def sampling(kernel: Kernel) -> Iterator[list[float]]:
    """A list that gains the kernel's resident memory every 20 ms."""
    samples: list[float] = []
    stop = threading.Event()

    def sample() -> None:
        while not stop.wait(0.02):
            samples.append(resident_mb(kernel))

    thread = threading.Thread(target=sample)
    thread.start()
    try:
        yield samples
    finally:
        stop.set()
        thread.join()


def start_up() -> None:
    """From the start of the process to the figure of Case A, with no pause before the cell."""
    seconds = []
    for _ in range(5):
        started = time.monotonic()
        with Kernel(layout.NOTEBOOKS) as kernel:
            run(kernel, FIRST_FIGURE)
            seconds.append(time.monotonic() - started)
    print(
        f"Start to first figure: {statistics.median(seconds):.1f} s (slowest of 5: {max(seconds):.1f} s)"
    )


def peak(path: Path) -> None:
    """One notebook from top to bottom."""
    started = time.monotonic()
    with Kernel(path.parent) as kernel, sampling(kernel) as samples:
        for cell in notebooks.read(path).cells:
            if cell.cell_type == "code" and "raises-exception" not in cell.metadata.get("tags", []):
                run(kernel, cell.source)
    print(f"{path.stem:24} {time.monotonic() - started:4.0f} s, peak {max(samples):4.0f} MB")


def reruns(label: str, cell: str) -> None:
    """The same cell 200 times in one kernel."""
    after = []
    with Kernel(layout.NOTEBOOKS) as kernel, sampling(kernel) as samples:
        for _ in range(4):
            for _ in range(50):
                run(kernel, cell)
            after.append(f"{resident_mb(kernel):.0f}")
    print(
        f"{label}, after 50, 100, 150, 200 runs: {', '.join(after)} MB; peak {max(samples):.0f} MB"
    )


def main() -> int:
    """Measure one part, or all."""
    parser = argparse.ArgumentParser(prog="lab.py bench kernel", description=__doc__)
    parser.add_argument("part", nargs="?", choices=("start", "notebooks", "reruns"))
    part = parser.parse_args().part
    print(f"Heap: {kernelspec.heap_option()}")
    if part in (None, "start"):
        start_up()
    if part in (None, "notebooks"):
        for path in [*layout.tutorials(), *sorted(layout.SOURCES.glob("*.ipynb"))]:
            peak(path)
    if part in (None, "reruns"):
        reruns("Built-in filters and their figure", FIRST_FIGURE)
        reruns("A gain law in ND4J", OWN_FILTER)
    return 0


if __name__ == "__main__":
    exit_with(main)
