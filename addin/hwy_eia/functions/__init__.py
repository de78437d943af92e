"""The HWY_ worksheet functions. Every host reads them from CATALOGUE, by name; asking for it loads them all."""

from hwy_eia.functions.catalogue import Function, call
from hwy_eia.functions.catalogue import __getattr__ as __getattr__
from hwy_eia.functions.parameters import Parameter

__all__ = ["CATALOGUE", "Function", "Parameter", "call"]
CATALOGUE: dict[str, Function]
