"""The one kernel that a run's chapters share."""

import json
import os
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from jupyter_client.kernelspec import KernelSpecManager
from jupyter_client.manager import KernelManager
from jupyter_core.utils import ensure_event_loop, run_sync

from aktuar.engine.findings import RunError
from aktuar.report.chapters import KERNEL_NAME

_PATIENCE = 180
_LOG = "kernel.log"
# The kernel runs this by itself, while this process calculates the case.
_WARM_UP = "import aktuar.show, matplotlib.figure, matplotlib.backends.backend_svg"


def write_kernelspec(kernels: Path, *arguments: str) -> None:
    """A kernel on this very Python, whatever the user's own `python3` kernel points to."""
    # -P keeps a stray `numpy.py` in the working folder from being imported.
    argv = [sys.executable, "-P", "-m", "ipykernel_launcher", "-f", "{connection_file}", *arguments]
    spec = {"argv": argv, "display_name": "aktuar", "language": "python", "metadata": {"supported_encryption": "curve"}}
    (kernels / KERNEL_NAME).mkdir(parents=True, exist_ok=True)
    (kernels / KERNEL_NAME / "kernel.json").write_text(json.dumps(spec), encoding="utf-8")


class Kernel:
    def __init__(self, manager: KernelManager, private: Path) -> None:
        self.manager, self.private = manager, private
        # Between several cases, one after the other.
        self.is_shared = False
        self._client: Any = None

    @property
    def client(self) -> Any:
        """Waits for the kernel to answer, the first time."""
        if self._client is None:
            self.manager.client_class = "jupyter_client.asynchronous.AsyncKernelClient"
            self._client = self.manager.client()
            self._client.start_channels()
            self._client.allow_stdin = False
            try:
                run_sync(self._client.wait_for_ready)(timeout=_PATIENCE)
            except RuntimeError as error:
                said = (self.private / _LOG).read_text(encoding="utf-8", errors="replace")[-2000:]
                raise RunError(f"The Jupyter kernel did not start: {error}\n{said}") from None
        return self._client

    def run(self, code: str) -> None:
        reply = run_sync(self.client.execute_interactive)(code, silent=True, store_history=False, timeout=_PATIENCE)
        if reply["content"]["status"] != "ok":
            raise RunError(f"The Jupyter kernel could not be prepared: {reply['content'].get('evalue')}")

    def begin(self, code: str) -> None:
        """Does not wait for it, and takes no notice if it fails."""
        self.client.execute(code, silent=True, store_history=False, stop_on_error=False)

    def stop(self) -> None:
        if self._client is not None:
            self._client.stop_channels()
            self._client = None
        if self.manager.has_kernel:
            self.manager.shutdown_kernel(now=True)


@contextmanager
def started_kernel(private: Path, remembers_outputs: bool = True) -> Iterator[Kernel]:
    """`private` is a folder that only this user can read.

    IPython remembers outputs as `_` and `Out`, and then takes a tenth of a second more to reset for each chapter.
    """
    # pyzmq cannot work with the kind of loop that Windows has by default.
    ensure_event_loop(prefer_selector_loop=True)
    options = ["--HistoryManager.enabled=False", f"--IPKernelApp.exec_lines={_WARM_UP}"]
    if not remembers_outputs:
        options.append("--InteractiveShell.cache_size=0")
    write_kernelspec(private / "kernels", *options)
    manager = KernelManager(
        kernel_name=KERNEL_NAME,
        kernel_spec_manager=KernelSpecManager(kernel_dirs=[str(private / "kernels")]),
        connection_file=str(private / "connection.json"),
        transport_encryption="auto",
    )
    # The user's own IPython profile, with its startup files, must not change a report.
    environment = {**os.environ, "IPYTHONDIR": str(private)}
    # The kernel must spell file names as this process does.
    environment["PYTHONUTF8"] = str(int(sys.getfilesystemencoding() == "utf-8"))
    with (private / _LOG).open("wb") as stream:
        manager.start_kernel(stdout=stream, stderr=subprocess.STDOUT, env=environment)
    kernel = Kernel(manager, private)
    try:
        yield kernel
    finally:
        kernel.stop()
