"""How the kernels are compiled: once, into a cache on disk, and free of Python's lock so that threads can share them.

A kernel allocates nothing. Its caller hands it every buffer, so numba need count no references to them.
"""

import hashlib
import inspect
from collections.abc import Callable
from functools import cache
from pathlib import Path
from types import FunctionType
from typing import Any, TypeVar

import numba
import numpy as np

from hwy_eia import standards
from hwy_eia.standards import arrays
from hwy_eia.standards.terms import Equation

_Function = TypeVar("_Function", bound=Callable[..., Any])
# For a constant or a narrow integer, which would otherwise compile a second copy of the kernel that it is passed to.
wide: Any = np.int64
_INNER: dict[str, Any] = {"no_cpython_wrapper": True, "forceinline": True}
_OPTIONS: dict[str, Any] = {
    "nogil": True,
    "error_model": "numpy",
    "_nrt": False,
    "no_cfunc_wrapper": True,
    "fastmath": {"contract", "arcp", "nsz"},
}


def kernel(function: _Function) -> _Function:
    """For a function that only other kernels call."""
    return numba.njit(**_OPTIONS | _INNER)(function)


@kernel
def _where(condition: bool, then: float, otherwise: float) -> float:
    return then if condition else otherwise


@kernel
def _given(value: float) -> bool:
    return value == value


@cache
def compiled(equation: Equation[..., Any]) -> Callable[..., float]:
    """An equation's own code as a kernel over single numbers, so that it is not typed a second time."""
    function = inspect.unwrap(equation)
    names = dict(function.__globals__)
    for name in function.__code__.co_names:
        if isinstance(names.get(name), Equation):
            names[name] = compiled(names[name])
    names |= {arrays.where.__name__: _where, arrays.given.__name__: _given}
    return kernel(FunctionType(function.__code__, names, argdefs=function.__defaults__))


@cache
def _fingerprint() -> str:
    """Of the kernels' source, the tables they read, and the standards that are compiled into them."""
    sources = (path.read_bytes() for path in sorted(Path(__file__).parent.glob("*.py")))
    kernels = [each for each in sources if b"@kernel" in each or b"@entry" in each or b"NamedTuple" in each]
    equations = [path.read_bytes() for path in sorted(Path(standards.__file__).parent.rglob("*.py"))]
    return hashlib.sha256(b"".join(kernels + equations)).hexdigest()[:8]


def entry(function: _Function) -> _Function:
    """For a function that Python calls."""
    # numba watches only the entry's own file, so the cache is named after all that it calls.
    function.__qualname__ += "_" + _fingerprint()
    try:
        return numba.njit(**_OPTIONS, cache=True)(function)
    except RuntimeError:  # neither the install nor the user's cache folder can be written to
        return numba.njit(**_OPTIONS)(function)
