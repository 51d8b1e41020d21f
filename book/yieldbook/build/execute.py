"""Executing notebooks with papermill, one for each core at a time."""

import os
import secrets
import tempfile
import time
from collections.abc import Mapping
from concurrent.futures import ThreadPoolExecutor, as_completed
from pathlib import Path
from typing import Any

import nbformat
import papermill
from jupyter_client.kernelspec import KernelSpecManager
from jupyter_client.manager import AsyncKernelManager
from nbclient.exceptions import DeadKernelError
from nbformat import NotebookNode

from yieldbook.build.errors import BuildError, without_colour

# Every core already has a kernel, and one thread keeps the order of sums fixed.
ONE_THREAD = dict.fromkeys(
    ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS"), "1"
)
# A socket's whole path may have 103 bytes on macOS and 107 on Linux, and its name takes 24.
_LONGEST_SOCKET_FOLDER = 75
_NO_PROGRESS = {"YIELDLIB_PROGRESS": "0"}
_METADATA = {
    "kernelspec": {"display_name": "Python 3", "language": "python", "name": "python3"},
    "language_info": {"name": "python", "pygments_lexer": "ipython3"},
}


class _ThisPython(AsyncKernelManager):
    """Starts the running interpreter, whatever kernel the user has installed as python3."""

    def __init__(self, **options: Any) -> None:
        super().__init__(kernel_spec_manager=KernelSpecManager(kernel_dirs=[]), **options)
        if os.name == "posix":  # Kernels that start together can race for a TCP port.
            self.transport = "ipc"
            folder = tempfile.gettempdir()
            if len(os.fsencode(folder)) > _LONGEST_SOCKET_FOLDER:
                folder = "/tmp"
            self.ip = str(Path(folder, f"yieldlib-{secrets.token_hex(6)}"))

    async def start_kernel(self, **options: Any) -> None:  # type: ignore[override]
        # Shutting down interrupts the kernel first, which it would log as an error.
        quiet = "--IPKernelApp.log_level=CRITICAL"
        options["extra_arguments"] = [*options.get("extra_arguments", []), quiet]
        await super().start_kernel(**options, env=os.environ | ONE_THREAD | _NO_PROGRESS)


def read(path: Path) -> NotebookNode:
    """The notebook at `path`."""
    try:
        notebook: NotebookNode = nbformat.read(path, as_version=4)
    except (ValueError, nbformat.ValidationError) as error:
        raise ValueError(f"{path} is not a valid notebook") from error
    return notebook


def write(notebook: NotebookNode, path: Path) -> None:
    """Replace the file at `path` by `notebook`, in one step."""
    partial = path.with_name(f".{path.name}.partial")
    partial.write_text(nbformat.writes(notebook) + "\n", encoding="utf-8", newline="\n")
    partial.replace(path)


def execute(
    title: str, notebook: NotebookNode, parameters: Mapping[str, object] | None = None
) -> NotebookNode:
    """A copy of `notebook` with new outputs, and nothing that records when or where it ran."""
    notebook = nbformat.from_dict(notebook | {"metadata": notebook.metadata | _METADATA})
    try:
        done: NotebookNode = papermill.execute_notebook(
            notebook, None, parameters, progress_bar=False, kernel_manager_class=_ThisPython
        )
    except papermill.PapermillExecutionError as error:
        trace = without_colour("\n".join(error.traceback[1:]))
        raise BuildError(
            f"{title} failed in code cell {error.exec_count}: "
            f"{error.ename}: {error.evalue}\n\n{trace}"
        ) from None
    except DeadKernelError:
        raise BuildError(f"{title} failed: its Python process died") from None
    _reject_warnings(title, done)
    return tidy(done)


def execute_all(notebooks: Mapping[str, NotebookNode]) -> dict[str, NotebookNode]:
    """Execute all `notebooks`, printing a line for each. The first failure stops the rest."""

    def timed(title: str) -> tuple[str, NotebookNode, float]:
        start = time.perf_counter()
        return title, execute(title, notebooks[title]), time.perf_counter() - start

    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    workers = max(1, min(cores or 1, len(notebooks)))
    print(f"Executing {len(notebooks)} notebook(s), {workers} at a time", flush=True)
    done: dict[str, NotebookNode] = {}
    pool = ThreadPoolExecutor(workers)
    try:
        for future in as_completed([pool.submit(timed, title) for title in notebooks]):
            title, done[title], seconds = future.result()
            print(f"  [{len(done)}/{len(notebooks)}] {title} ({seconds:.0f} s)", flush=True)
    finally:
        pool.shutdown(cancel_futures=True)
    return done


def _reject_warnings(title: str, notebook: NotebookNode) -> None:
    for cell in notebook.cells:
        for output in cell.get("outputs", []):
            if output.get("name") == "stderr":
                raise BuildError(
                    f"{title} gave a warning in code cell {cell.execution_count}:\n{output.text}"
                )


def tidy(notebook: NotebookNode) -> NotebookNode:
    """Strip `notebook`, in place, of all that differs from one run or editor to the next."""
    kept = {key: notebook.metadata[key] for key in ("yieldlib",) if key in notebook.metadata}
    notebook.metadata = nbformat.from_dict(_METADATA | kept)
    for cell in notebook.cells:
        tags = cell.metadata.get("tags", [])
        cell.metadata = nbformat.from_dict({"tags": tags} if tags else {})
        if "hide-input" in tags:  # The book folds code by the tag, and Jupyter by this.
            cell.metadata.jupyter = {"source_hidden": True}
        if cell.cell_type == "code":
            cell.outputs = _join_streams(cell.outputs)
    return notebook


def _join_streams(outputs: list[NotebookNode]) -> list[NotebookNode]:
    """Printed text arrives in pieces whose boundaries depend on timing."""
    joined: list[NotebookNode] = []
    for output in outputs:
        if joined and output.output_type == joined[-1].output_type == "stream":
            joined[-1].text += output.text
        else:
            joined.append(output)
    return joined
