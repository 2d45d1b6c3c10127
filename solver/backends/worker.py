"""The child process of a back end. Its requests and answers are sets of plain arrays."""

import importlib
import io
from functools import partial
from types import ModuleType
from typing import Any

import numpy as np

from doobcore.runtime.child import serve_requests
from solver.cover import Cover


def pack(**arrays: Any) -> bytes:
    packet = io.BytesIO()
    np.savez(packet, **arrays)
    return packet.getvalue()


def unpack(packet: bytes) -> dict[str, Any]:
    return dict(np.load(io.BytesIO(packet), allow_pickle=False))


def _refute(backend: ModuleType, request: dict[str, Any]) -> bytes:
    clauses = np.split(request["literals"], np.cumsum(request["lengths"])[:-1])
    lines = backend.refute([clause.tolist() for clause in clauses]) or []
    return pack(proof=np.frombuffer("\n".join(lines).encode(), np.uint8))


def _solve(backend: ModuleType, request: dict[str, Any]) -> bytes:
    limit, conflicts, target = request.pop("numbers").tolist()
    found, exhausted = backend.solve(Cover(**request, target=target), limit, conflicts)
    chosen = np.concatenate([np.zeros(0, np.int64), *found])
    return pack(chosen=chosen, lengths=[len(one) for one in found], exhausted=exhausted)


def _answer(backend: ModuleType, packet: bytes) -> bytes:
    request = unpack(packet)
    return _refute(backend, request) if "literals" in request else _solve(backend, request)


def serve(name: str) -> None:
    backend = importlib.import_module(f"solver.backends.{name}")
    serve_requests(partial(_answer, backend))
