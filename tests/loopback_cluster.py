"""A real Dask cluster on this machine, with a process for the scheduler and for each worker."""

import subprocess
import sys
import time
from contextlib import contextmanager

LISTEN = "host='127.0.0.1', port=0, dashboard=False, dashboard_address='127.0.0.1:0'"
SERVE = """
import asyncio, distributed
async def serve():
    async with distributed.{} as server:
        print(server.address, flush=True)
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
        command = [sys.executable, "-c", SERVE.format(server)]
        process = subprocess.Popen(command, cwd=self.folder, stdout=subprocess.PIPE, text=True)
        self.processes.append(process)
        address = process.stdout.readline().strip()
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
            process.communicate()
