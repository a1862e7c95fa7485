"""Serve the report of the latest results: no browser follows a link from the UI to a file."""

import os
import threading
import time
from http import HTTPStatus
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from typing import Any

from warehouse import WarehouseError, waiting

LOOPBACK = "127.0.0.1"


class LatestReport:
    """The page, drawn again only when the warehouse has changed."""

    def __init__(self, warehouse: Path, file: Path) -> None:
        self.warehouse, self.file = warehouse, file
        file.unlink(missing_ok=True)  # It may be from another version.
        self._turn = threading.Lock()

    def read(self) -> bytes:
        from warehouse.report import write_report  # matplotlib is slow to import.

        with self._turn:
            if not self._is_fresh():
                started = time.time()
                write_report(self.warehouse, self.file)
                os.utime(self.file, (started, started))
            return self.file.read_bytes()

    def _is_fresh(self) -> bool:
        if waiting.deliveries(self.warehouse) or not (
            self.file.exists() and self.warehouse.exists()
        ):
            return False
        return self.file.stat().st_mtime > self.warehouse.stat().st_mtime


def serve(report: LatestReport, port: int) -> ThreadingHTTPServer:
    """On this port, or on any other if it is taken."""

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self) -> None:
            # The name keeps another site's pages from reading it through their own domain.
            host = self.headers.get("Host", "").partition(":")[0]
            if self.path != "/" or host not in (LOOPBACK, "localhost"):
                self.send_error(HTTPStatus.NOT_FOUND)
                return
            try:
                status, kind, body = HTTPStatus.OK, "html", report.read()
            except WarehouseError as error:
                status, kind, body = HTTPStatus.CONFLICT, "plain", str(error).encode()
            self.send_response(status)
            self.send_header("Content-Type", f"text/{kind}; charset=utf-8")
            self.send_header("Cache-Control", "no-store")
            self.end_headers()
            self.wfile.write(body)

        def log_message(self, *_: Any) -> None:
            pass

    try:
        server = ThreadingHTTPServer((LOOPBACK, port), Handler)
    except (OSError, OverflowError):
        server = ThreadingHTTPServer((LOOPBACK, 0), Handler)
    threading.Thread(target=server.serve_forever, daemon=True).start()
    return server
