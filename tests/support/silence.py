"""A TCP relay on loopback whose connections can go silent, as they do when a database fails over."""

import ctypes
import select
import socket
import struct
import threading
from contextlib import suppress

_SO_ATTACH_FILTER = 26
_KEEP_NO_BYTES = ctypes.create_string_buffer(struct.pack("HBBI", 0x06, 0, 0, 0))  # BPF: `ret #0`


class Relay:
    def __init__(self, port):
        self._target, self._listener = port, socket.create_server(("127.0.0.1", 0))
        self.port = self._listener.getsockname()[1]
        self._peers, self._silenced = {}, []
        self._lock, self._closed = threading.Lock(), threading.Event()
        self._thread = threading.Thread(target=self._carry)

    def before(self, url):
        return url.replace(f":{self._target}/", f":{self.port}/")

    def silence(self, acknowledging):
        """Carry nothing more on today's connections, and close none. New ones work.

        Unless `acknowledging`, a socket filter has the kernel drop their packets, as a dead machine would.
        """
        with self._lock:
            for link in self._peers if not acknowledging else ():
                program = struct.pack("HP", 1, ctypes.addressof(_KEEP_NO_BYTES))
                link.setsockopt(socket.SOL_SOCKET, _SO_ATTACH_FILTER, program)
            self._silenced += self._peers
            self._peers = {}

    def _carry(self):
        while not self._closed.is_set():
            with self._lock:
                links = [self._listener, *self._peers]
            ready, _, _ = select.select(links, [], [], 0.05)
            with self._lock:
                for link in ready:
                    if link is self._listener:
                        self._accept()
                    elif link in self._peers:
                        self._pass_on(link)

    def _accept(self):
        near, far = self._listener.accept()[0], socket.create_connection(("127.0.0.1", self._target))
        for link in (near, far):
            link.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        self._peers |= {near: far, far: near}

    def _pass_on(self, link):
        with suppress(OSError):
            if data := link.recv(1 << 16):
                self._peers[link].sendall(data)
                return
        peer = self._peers.pop(link)
        self._peers.pop(peer).close()
        peer.close()

    def __enter__(self):
        self._thread.start()
        return self

    def __exit__(self, *_):
        self._closed.set()
        self._thread.join()
        for link in (self._listener, *self._peers, *self._silenced):
            link.close()
