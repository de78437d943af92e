"""The HWY_ worksheet functions. Every host reads them from CATALOGUE, by name; asking for it loads them all."""

from hwy_eia.functions.catalogue import Function, call, load
from hwy_eia.functions.parameters import Parameter

__all__ = ["CATALOGUE", "Function", "Parameter", "call"]
CATALOGUE: dict[str, Function]


def __getattr__(name: str) -> dict[str, Function]:
    if name != "CATALOGUE":
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return load()
