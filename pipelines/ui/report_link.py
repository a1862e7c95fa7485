"""Serve the report of the latest results: no browser follows a link from the UI to a file."""

import threading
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
        self._drawn_from: object = None
        self._turn = threading.Lock()

    def read(self) -> bytes:
        from warehouse.report import write_report  # matplotlib is slow to import.

        with self._turn:
            changed = self.warehouse.exists() and self.warehouse.stat().st_mtime_ns
            if (state := (changed, waiting.deliveries(self.warehouse))) != self._drawn_from:
                write_report(self.warehouse, self.file)
                self._drawn_from = state
            return self.file.read_bytes()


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
