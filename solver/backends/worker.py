"""The child process: it reads requests and writes answers, both as sets of plain arrays."""

import importlib
import io
import os
import sys
from typing import IO, Any

import numpy as np

from solver.cover import Cover


def send(stream: IO[bytes], **arrays: Any) -> None:
    packet = io.BytesIO()
    np.savez(packet, **arrays)
    stream.write(packet.tell().to_bytes(8, "little"))
    stream.write(packet.getbuffer())
    stream.flush()


def receive(stream: IO[bytes]) -> dict[str, Any] | None:
    """The next message, or None if the other side has gone."""
    length = int.from_bytes(stream.read(8), "little")
    packet = stream.read(length)
    return (
        dict(np.load(io.BytesIO(packet), allow_pickle=False)) if len(packet) == length > 0 else None
    )


def serve(name: str) -> None:
    answers = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # What a solver prints must not land among the answers.
    backend = importlib.import_module(f"solver.backends.{name}")
    while (request := receive(sys.stdin.buffer)) is not None:
        if "literals" in request:
            pieces = np.split(request["literals"], np.cumsum(request["lengths"])[:-1])
            proof = backend.refute([piece.tolist() for piece in pieces])
            send(answers, proof=np.frombuffer("\n".join(proof or []).encode(), np.uint8))
            continue
        limit, conflicts, target = request.pop("numbers").tolist()
        found, exhausted = backend.solve(Cover(**request, target=target), limit, conflicts)
        chosen = np.concatenate([np.zeros(0, np.int64), *found])
        send(answers, chosen=chosen, lengths=[len(one) for one in found], exhausted=exhausted)
