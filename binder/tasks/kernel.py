"""A kernel that runs code which may never end, print without end, or kill it."""

import json
import queue
import subprocess
import time
from pathlib import Path
from typing import IO

import nbformat
from jupyter_client.manager import KernelManager
from nbformat import NotebookNode

from launcher import layout
from launcher.process import LabError

_START_SECONDS = 120
_OUTPUT_LIMIT = 20_000_000  # characters in one cell
_OUTPUT_TYPES = ("stream", "display_data", "execute_result", "error")


class LostKernelError(Exception):
    """A cell did not finish. The message completes "The cell …"."""


class Kernel:
    """A fresh kernel for the length of a `with` block. What its process prints goes to `log`."""

    def __init__(
        self, folder: Path, name: str = layout.KERNEL_NAME, log: IO[bytes] | None = None
    ) -> None:
        self.manager = KernelManager(kernel_name=name)
        sink = log or subprocess.DEVNULL
        self.manager.start_kernel(cwd=str(folder), stdout=sink, stderr=sink)
        self.client = self.manager.client()

    def __enter__(self) -> "Kernel":
        self.client.start_channels(hb=False)
        try:
            self.client.wait_for_ready(timeout=_START_SECONDS)
        except RuntimeError as error:
            self.__exit__()
            raise LabError(f"The kernel did not start ({error}): try `lab.py run`.") from None
        return self

    def __exit__(self, *_: object) -> None:
        self.client.stop_channels()
        self.manager.shutdown_kernel(now=True)

    def warm_up(self) -> None:
        """Wait for the imports and for ND4J, so that they count against no cell's time."""
        try:
            errors = [o.evalue for o in self.run("SO3.identity()", _START_SECONDS) if "evalue" in o]
        except LostKernelError as error:
            errors = [f"Its first cell {error}."]
        if errors:
            raise LabError(f"The kernel does not work here. {errors[0]}")

    def run(self, code: str, seconds: float) -> list[NotebookNode]:
        """Run one cell and return its outputs."""
        return self.outputs(self.client.execute(code, allow_stdin=False), seconds)

    def outputs(self, request: str, seconds: float) -> list[NotebookNode]:
        """Wait for a cell that has been sent, and return its outputs."""
        deadline = time.monotonic() + seconds
        outputs: list[NotebookNode] = []
        size = 0
        while time.monotonic() < deadline:
            try:
                message = self.client.get_iopub_msg(timeout=0.2)
            except queue.Empty:
                if not self.manager.is_alive():
                    raise LostKernelError("ended the kernel") from None
                continue
            if message["parent_header"].get("msg_id") != request:
                continue
            if message["content"].get("execution_state") == "idle":
                return outputs
            if message["msg_type"] in _OUTPUT_TYPES:
                size += len(json.dumps(message["content"]))
                if size > _OUTPUT_LIMIT:
                    raise LostKernelError("printed too much")
                output = {"output_type": message["msg_type"], **message["content"]}
                outputs.append(nbformat.from_dict(output))
        raise LostKernelError(f"did not finish in {seconds:g} s")
