"""A way to force an order of events on real processes: delay one chosen reply from the database."""

import socket
import threading
from contextlib import suppress


class Gate:
    """A TCP proxy on loopback, in front of the port `upstream`."""

    def __init__(self, upstream):
        self.holding = False
        self._upstream, self._needle, self._open = upstream, None, threading.Event()
        self._listener = socket.create_server(("127.0.0.1", 0))
        self.port = self._listener.getsockname()[1]

    def hold_reply_to(self, text):
        """Hold back the reply to the next request that contains the text, until `release`."""
        self._open.clear()
        self._needle = text.encode()

    def release(self):
        self.holding = False
        self._open.set()

    def __enter__(self):
        threading.Thread(target=self._accept, daemon=True).start()
        return self

    def __exit__(self, *_):
        self.release()
        with suppress(OSError):
            self._listener.shutdown(socket.SHUT_RDWR)
        self._listener.close()

    def _accept(self):
        with suppress(OSError):
            while True:
                threading.Thread(target=self._carry, args=self._listener.accept()[:1], daemon=True).start()

    def _carry(self, client):
        chosen = threading.Event()

        def on_request(data):
            if self._needle and self._needle in data:
                self._needle = None
                chosen.set()

        def on_reply(_):
            if chosen.is_set():
                chosen.clear()
                self.holding = True
                self._open.wait()

        with client, socket.create_connection(("127.0.0.1", self._upstream)) as server:
            replies = threading.Thread(target=_pipe, args=[server, client, on_reply], daemon=True)
            replies.start()
            _pipe(client, server, on_request)
            replies.join()


def _pipe(source, sink, before_sending):
    with suppress(OSError):
        sink.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        while data := source.recv(65536):
            before_sending(data)
            sink.sendall(data)
    with suppress(OSError):
        sink.shutdown(socket.SHUT_RDWR)
