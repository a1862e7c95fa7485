"""The world as compiled code receives it: one address, in place of a hundred numbers a call."""

from functools import cache
from typing import Any

import numba
import numpy as np
from llvmlite import ir
from numba import extending, types
from numba.core import cgutils
from numba.core.typing.templates import AttributeTemplate, infer_getattr

from simulation.labour.world.records import World

_ROW = 4  # numbers for each part of the world: its address, then its shape


class Handle:
    """Rules read it as the `World` itself, which it keeps alive."""

    def __init__(self, world: World) -> None:
        self._world, self._table = world, np.zeros((len(world), _ROW), np.intp)
        for row, part in zip(self._table, world, strict=True):
            array = part if part.ndim else part.base
            row[: 1 + part.ndim] = array.ctypes.data, *part.shape
        self.address = self._table.ctypes.data

    @property
    def _numba_type_(self) -> types.Type:
        return _world_type(tuple((part.dtype, part.ndim) for part in self._world))


@cache
def _world_type(parts: tuple[tuple[np.dtype[Any], int], ...]) -> types.Type:
    kinds = ((numba.from_dtype(dtype), axes) for dtype, axes in parts)
    return _WorldType(tuple(types.Array(kind, axes, "C") if axes else kind for kind, axes in kinds))


class _WorldType(types.Type):
    def __init__(self, parts: tuple[Any, ...]) -> None:
        self.parts = parts
        super().__init__("World")

    @property
    def key(self) -> Any:
        return self.parts


@extending.register_model(_WorldType)
class _WorldModel(extending.models.PrimitiveModel):
    def __init__(self, manager: Any, world: _WorldType) -> None:
        super().__init__(manager, world, cgutils.intp_t.as_pointer())


@extending.unbox(_WorldType)
def _unbox(_: _WorldType, handle: ir.Value, unboxer: Any) -> Any:
    address = unboxer.pyapi.object_getattr_string(handle, "address")
    table = unboxer.pyapi.long_as_voidptr(address)
    unboxer.pyapi.decref(address)
    return extending.NativeValue(unboxer.builder.bitcast(table, cgutils.intp_t.as_pointer()))


@infer_getattr
class _Parts(AttributeTemplate):
    key = _WorldType

    def generic_resolve(self, world: _WorldType, name: str) -> types.Type | None:  # type: ignore[override]
        return dict(zip(World._fields, world.parts, strict=True)).get(name)


@extending.lower_getattr_generic(_WorldType)
def _part(context: Any, builder: Any, world: _WorldType, table: ir.Value, name: str) -> ir.Value:
    row = World._fields.index(name)
    kind = world.parts[row]

    def read(column: int) -> ir.Value:
        number = builder.load(builder.gep(table, [cgutils.intp_t(row * _ROW + column)]))
        number.set_metadata("invariant.load", builder.module.add_metadata([]))
        return number

    if isinstance(kind, types.Record):
        return builder.inttoptr(read(0), context.get_value_type(kind))
    array, item = context.make_array(kind)(context, builder), context.get_data_type(kind.dtype)
    shape = [read(1 + axis) for axis in range(kind.ndim)]
    strides = [cgutils.intp_t(context.get_abi_sizeof(item))]
    for length in shape[:0:-1]:
        strides.insert(0, builder.mul(strides[0], length))
    data = builder.inttoptr(read(0), item.as_pointer())
    context.populate_array(
        array, data=data, shape=shape, strides=strides, itemsize=strides[-1], meminfo=None
    )
    return array._getvalue()
