"""Heavy work in plain numpy, done once for the same inputs."""

import hashlib
import io
import pickle
from collections.abc import Callable
from functools import wraps
from pathlib import Path
from typing import Any, ParamSpec, TypeVar

_Inputs = ParamSpec("_Inputs")
_Result = TypeVar("_Result")

_MOST_KEPT = 32
_done: dict[str, Any] = {}


def _key_of(inputs: object) -> str:
    pickler = pickle.Pickler(written := io.BytesIO())
    # Equal inputs would otherwise get other keys when they share other objects.
    pickler.fast = True
    pickler.dump(inputs)
    return hashlib.sha256(written.getbuffer()).hexdigest()


def step(work: Callable[_Inputs, _Result]) -> Callable[_Inputs, _Result]:
    """Caches a pure function on its arguments, which are all of its inputs."""

    @wraps(work)
    def cached(*arguments: _Inputs.args, **named: _Inputs.kwargs) -> _Result:
        key = _key_of((work.__qualname__, arguments, named))
        if key not in _done:
            if len(_done) >= _MOST_KEPT:
                del _done[next(iter(_done))]
            _done[key] = work(*arguments, **named)
        result: _Result = _done[key]
        return result

    return cached


def hand_over(path: Path) -> None:
    """Writes what has been done to a private file, so that the run's kernel need not do it again."""
    path.write_bytes(pickle.dumps(_done))


def forget() -> None:
    """Frees the memory of a case that is finished."""
    _done.clear()


def take_over(path: str) -> None:
    forget()
    _done.update(pickle.loads(Path(path).read_bytes()))
