"""A loopback server that answers as a test tells it to: for peers that hang, lie or redirect."""

import json
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest


class StandIn:
    def __init__(self):
        self.replies = {}
        self.requests = []
        self.hanging = False
        self._closing = threading.Event()
        stand_in = self

        class Handler(BaseHTTPRequestHandler):
            def do_GET(self):
                stand_in._answer(self)

            do_POST = do_CONNECT = do_GET

            def log_message(self, *args):
                pass

        self._server = ThreadingHTTPServer(("127.0.0.1", 0), Handler)
        self._server.handle_error = lambda *args: None
        self.url = f"http://127.0.0.1:{self._server.server_port}"
        threading.Thread(target=self._server.serve_forever, args=(0.01,), daemon=True).start()

    def reply(self, path, body=b"", status=200, **headers):
        """`path` is matched with its query, then without. `body` is bytes, text, JSON data or a callable."""
        self.replies[path] = status, body, headers

    def _answer(self, handler):
        self.requests.append(handler.path)
        if self.hanging:
            self._closing.wait(30)
            return
        missing = self.replies.get(handler.path.partition("?")[0], (404, b"", {}))
        status, body, headers = self.replies.get(handler.path, missing)
        body = body(handler) if callable(body) else body
        if isinstance(body, dict | list):
            body, headers = json.dumps(body), {"Content_Type": "application/json", **headers}
        body = body.encode() if isinstance(body, str) else body
        handler.send_response(status)
        for name, value in {"Content_Length": len(body), **headers}.items():
            handler.send_header(name.replace("_", "-"), str(value))
        handler.end_headers()
        handler.wfile.write(body)

    def close(self):
        self._closing.set()
        self._server.shutdown()
        self._server.server_close()


@pytest.fixture
def stand_in():
    """Call it to start one."""
    started = []

    def start():
        started.append(StandIn())
        return started[-1]

    yield start
    for server in started:
        server.close()
