"""A file server on loopback that can be told to misbehave, and a case source for it to serve."""

import csv
import hashlib
import threading
from contextlib import suppress
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import unquote

from quaranta.paths import BUNDLE

WUHAN_FILE = "Wuhan-2019-nCoV.csv"
WUHAN_HEADER = (
    "date,country,countryCode,province,provinceCode,city,cityCode,confirmed,suspected,cured,dead"
)
COUNTRIES = {"Italy": "意大利,IT", "Spain": "西班牙,ES", "France": "法国,FR"}


def sample_rows(region, until):
    with (BUNDLE / "resources/sample/cases.csv").open(encoding="utf-8") as stream:
        rows = csv.DictReader(stream)
        return [row for row in rows if row["region"] == region and row["date"] <= until]


def wuhan_source(**until):
    """The bundled sample in the layout of Wuhan-2019-nCoV, each country to its own last date."""
    lines = [
        f"{row['date']},{names},,,,,{row['confirmed']},0,{row['recovered']},{row['dead']}"
        for country, names in COUNTRIES.items()
        for row in sample_rows(country, until.get(country, "2020-04-20"))
    ]
    return "\n".join([WUHAN_HEADER, *sorted(lines), ""]).encode()


class Server(ThreadingHTTPServer):
    """`files` maps a name to its bytes, or to a function that answers the request."""

    def __init__(self):
        super().__init__(("127.0.0.1", 0), Handler)
        self.url = f"http://127.0.0.1:{self.server_port}"
        self.files = {}
        self.answers = []
        self.stalled = threading.Event()
        self.released = threading.Event()

    def __enter__(self):
        threading.Thread(target=self.serve_forever, args=(0.01,), daemon=True).start()
        return self

    def __exit__(self, *_):
        self.released.set()
        self.shutdown()
        self.server_close()

    def statuses(self, name):
        return [status for asked, status in self.answers if asked == name]


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        self.name = unquote(self.path[1:].partition("?")[0])
        entry = self.server.files.get(self.name, status(404))
        with suppress(ConnectionError):
            entry(self) if callable(entry) else self.serve(entry)

    def serve(self, content):
        tag = f'"{hashlib.sha256(content).hexdigest()}"'
        if self.headers["If-None-Match"] == tag:
            self.answer(304)
        else:
            self.answer(200, content, {"ETag": tag})

    def answer(self, code, body=b"", headers=None):
        self.server.answers.append((self.name, code))
        self.send_response(code)
        for name, value in {"Content-Length": len(body), **(headers or {})}.items():
            self.send_header(name, value)
        self.end_headers()
        self.wfile.write(body)

    def log_message(self, *_):
        pass


def status(code, headers=None):
    return lambda request: request.answer(code, headers=headers)


def in_turn(*entries):
    """Answer with each entry once, and with the last one from then on."""
    waiting = list(entries)

    def answer(request):
        entry = waiting.pop(0) if len(waiting) > 1 else waiting[0]
        entry(request) if callable(entry) else request.serve(entry)

    return answer


def cut(content):
    half = content[: len(content) // 2]
    return lambda request: request.answer(200, half, {"Content-Length": len(content)})


def silence(request):
    request.server.released.wait(120)


def stall(content):
    def answer(request):
        cut(content)(request)
        request.server.stalled.set()
        silence(request)

    return answer
