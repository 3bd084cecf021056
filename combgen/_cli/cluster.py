"""The command line's connection to a Dask cluster."""

from __future__ import annotations

import logging
import socket
import threading
from collections.abc import Iterator
from concurrent.futures import CancelledError, Future, wait
from contextlib import contextmanager, suppress
from typing import Any

import click

from combgen._support.errors import CombgenError, needs_extra

SECONDS_TO_CONNECT = 10.0  # a scheduler may be starting at the same time
SECONDS_TO_GREET = 1.0
SECONDS_TO_REPLY = 1.0
_SECONDS_TO_CLOSE = 2.0
_USUAL_FORM = "give the address that `dask scheduler` prints, usually tcp://HOST:8786"


@contextmanager
def cluster(address: str) -> Iterator[Any]:
    with needs_extra("dask", "--scheduler"):
        import distributed
    logging.disable()  # Dask logs tracebacks for what we report in a line, even at exit
    client = _connect(address)
    try:
        yield client
    except (CancelledError, distributed.KilledWorker) as error:
        raise CombgenError(f"the cluster at {address} gave up: {error}") from error
    finally:
        with suppress(Exception):  # the scheduler may be gone
            client.close(_SECONDS_TO_CLOSE)


def _connect(address: str) -> Any:
    from distributed.comm import get_address_host_port, parse_address

    try:
        scheme, _ = parse_address(address)
        if scheme in ("http", "https"):
            raise ValueError("it is a web address, perhaps the dashboard's")
        host, port = get_address_host_port(address)
        if not 0 < port < 1 << 16:
            raise ValueError("a port is a number from 1 to 65535")
    except (ValueError, NotImplementedError) as error:
        raise CombgenError(f"{address} is no scheduler's address: {error}; {_USUAL_FORM}") from None
    if scheme in ("tls", "wss"):
        _check_certificates(address)
    client = _start_client(address)
    if not wait([client], SECONDS_TO_GREET).done:
        if scheme == "tcp" and _serves_http(host, port):
            raise CombgenError(f"{address} is a web server, perhaps the dashboard; {_USUAL_FORM}")
        if not client.done():
            click.echo(f"Waiting: no Dask scheduler answers at {address} yet.", err=True)
    wait([client], SECONDS_TO_CONNECT)
    failed = client.exception() if client.done() else TimeoutError()
    if failed is None:
        return client.result()
    cause = _fault_of_port(host, port) or _cause(failed)
    if not cause or cause.startswith("Timed out"):
        cause = "the port is open, but silent"
    raise CombgenError(f"no Dask scheduler answers at {address}: {cause}") from failed


def _fault_of_port(host: str, port: int) -> str | None:
    """Dask may time out before it tries, and on Windows it has no text for a socket's error."""
    try:
        with socket.create_connection((host, port), SECONDS_TO_REPLY):
            return None
    except OSError as error:
        return str(error)


def _cause(error: BaseException) -> str:
    """Return the first message in a chain: Dask calls nearly every failure a timeout."""
    return (_cause(error.__cause__) if error.__cause__ else "") or str(error)


def _check_certificates(address: str) -> None:
    from distributed import Security

    try:
        if Security().get_connection_args("client")["ssl_context"]:
            return
        cause = "none are set"
    except (OSError, ValueError) as error:
        cause = f"they do not load ({error})"
    raise CombgenError(
        f"{address} needs TLS certificates, and {cause}; see distributed.comm.tls.ca-file, "
        ".client.cert and .client.key in Dask's configuration"
    )


def _start_client(address: str) -> Future[Any]:
    """Connect in a thread that can be left behind: Dask's timeout does not cover the handshake."""
    import distributed

    class Client(distributed.Client):  # type: ignore[misc]
        def __del__(self) -> None:
            """Dask's own would hold up the exit, trying to close what never opened."""

    client: Future[Any] = Future()

    def connect() -> None:
        try:
            client.set_result(Client(address, timeout=SECONDS_TO_CONNECT, set_as_default=False))
        except Exception as error:
            client.set_exception(error)

    threading.Thread(target=connect, daemon=True).start()
    return client


def _serves_http(host: str, port: int) -> bool:
    """A scheduler speaks first, and is then sent nothing. A web server waits to be asked."""
    with suppress(OSError), socket.create_connection((host, port), SECONDS_TO_REPLY) as peer:
        peer.settimeout(SECONDS_TO_GREET)
        with suppress(TimeoutError):
            peer.recv(1)
            return False
        peer.settimeout(SECONDS_TO_REPLY)
        peer.sendall(b"HEAD / HTTP/1.0\r\n\r\n")
        return peer.recv(5) == b"HTTP/"
    return False
