"""The fixtures' systems have fixed names under .example. This proxy leads those names to loopback ports."""

import http.client
import threading
from contextlib import closing, contextmanager
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import urlsplit


def base_url(kind):
    return f"http://{kind}.example"


@contextmanager
def proxy_to(ports):
    """Gives the environment that sends a process through it. A system that is not in `ports` is down."""

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            port = ports.get(urlsplit(self.path).hostname.removesuffix(".example"))
            if port is None:
                return self.send_error(502)
            with closing(http.client.HTTPConnection("127.0.0.1", port)) as connection:
                connection.request("GET", self.path, headers=dict(self.headers))
                reply = connection.getresponse()
                self.send_response(reply.status)
                for name in filter(reply.getheader, ("Content-Type", "Location", "ETag")):
                    self.send_header(name, reply.getheader(name))
                self.end_headers()
                self.wfile.write(reply.read())

        def log_message(self, *args):
            pass

    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        url = f"http://127.0.0.1:{server.server_port}"
        try:
            yield {"http_proxy": url, "https_proxy": url, "no_proxy": "127.0.0.1"}
        finally:
            server.shutdown()
