"""A real Dask cluster on this machine, with a process for the scheduler and for each worker."""

import multiprocessing
import sys
import time
from contextlib import contextmanager
from pathlib import Path

LISTEN = "host='127.0.0.1', port=0, dashboard=False, dashboard_address='127.0.0.1:0'"
SERVE = """
import asyncio, distributed, os, sys
os.chdir(folder)
sys.path[:] = path
async def serve():
    async with distributed.{} as server:
        pipe.send(server.address)
        await server.finished()
asyncio.run(serve())
"""


def wait_until(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline, "gave up waiting"
        time.sleep(0.002)


class Cluster:
    def __init__(self, folder):
        self.folder, self.processes = folder, []

    def start(self, server):
        # The imports take seconds, so one clean process does them, and each server is its fork.
        context = multiprocessing.get_context("forkserver")
        if sys.platform == "linux":
            context.set_forkserver_preload(["distributed", "spls_rs.lab"])
        # Like a worker on another machine, it cannot import the tests.
        path = [entry for entry in sys.path if Path(entry) != Path(__file__).parent]
        reader, writer = context.Pipe(duplex=False)
        names = {"folder": self.folder, "path": path, "pipe": writer}
        process = context.Process(target=exec, args=(SERVE.format(server), names))
        with reader:
            with writer:
                process.start()
            self.processes.append(process)
            address = reader.recv()
        assert address.startswith("tcp://127.0.0.1:")
        return process, address

    def add_worker(self):
        return self.start(f"Worker({self.address!r}, nthreads=1, {LISTEN})")[0]


@contextmanager
def loopback_cluster(folder):
    """A scheduler with no workers yet. Its working folder is not the client's."""
    folder.mkdir()
    cluster = Cluster(folder)
    try:
        cluster.scheduler, cluster.address = cluster.start(f"Scheduler({LISTEN})")
        yield cluster
    finally:
        for process in cluster.processes:
            process.kill()
            process.join()
