"""Products of small dense matrices, eight columns at a time.

numba keeps a sum in a vector register only within one loop, and BLAS is slow to start on a matrix this small. So
`Lanes` holds eight numbers, which compile to the widest registers that the processor has. Each function on them is
written once in NumPy, which says what it does and runs under a debugger, and once as its LLVM instruction.
"""

from collections.abc import Callable
from typing import Any, TypeVar

import numpy as np
from llvmlite import ir
from numba import types
from numba.extending import lower_builtin, models, register_model, type_callable
from numpy.typing import NDArray

from fea.arrays import Floats
from fea.kernels import kernel

LANES, STRIP = 8, 6  # columns and rows of the tile that stays in registers
Lanes = Floats
Row = NDArray[np.floating]  # contiguous, in single or double precision
N = TypeVar("N", int, NDArray[np.int64])


def padded(size: N) -> tuple[N, N]:
    """The rows and columns that whole tiles need for a square matrix."""
    rows = size + -size % STRIP
    return rows, rows + -rows % LANES


def load(row: Row, first: int) -> Lanes:
    return row[first : first + LANES].astype(float)


def store(row: Row, first: int, lanes: Lanes) -> None:
    row[first : first + LANES] = lanes


def prefetch(row: Row, first: int) -> None:
    """Asks for this part of the row to be brought from memory meanwhile. It may lie past the end."""


def repeated(value: float) -> Lanes:
    return np.full(LANES, value)


def multiply_add(a: Lanes, b: Lanes, c: Lanes) -> Lanes:
    return a * b + c


def total(lanes: Lanes) -> float:
    return float(lanes.sum())


@kernel
def add_to_strip(matrix: Floats, i: int, weights: Floats, first_weight: int, rows: Floats, count: int) -> None:
    """Row i + r of `matrix` gains Σ weights[p, first_weight + r] rows[p], over p < count, for six r.

    Only the upper triangle is kept true: the sums start at the tile that holds the diagonal.
    """
    m0, m1, m2, m3, m4, m5 = matrix[i], matrix[i + 1], matrix[i + 2], matrix[i + 3], matrix[i + 4], matrix[i + 5]
    for j in range(i - i % LANES, len(m0), LANES):
        a, b, c, d, e, f = load(m0, j), load(m1, j), load(m2, j), load(m3, j), load(m4, j), load(m5, j)
        for p in range(count):
            row, w = load(rows[p], j), weights[p, first_weight:]
            a, b = multiply_add(repeated(w[0]), row, a), multiply_add(repeated(w[1]), row, b)
            c, d = multiply_add(repeated(w[2]), row, c), multiply_add(repeated(w[3]), row, d)
            e, f = multiply_add(repeated(w[4]), row, e), multiply_add(repeated(w[5]), row, f)
        store(m0, j, a)
        store(m1, j, b)
        store(m2, j, c)
        store(m3, j, d)
        store(m4, j, e)
        store(m5, j, f)


@kernel
def add_multiple(target: Floats, weight: float, row: Floats, first: int) -> None:
    """From the tile that holds column `first`, to the end of the padded row."""
    for j in range(first - first % LANES, len(target), LANES):
        store(target, j, multiply_add(repeated(weight), load(row, j), load(target, j)))


class _LanesType(types.Type):
    pass


_LANES, _DOUBLES, _INDEX = _LanesType("Lanes"), ir.VectorType(ir.DoubleType(), LANES), ir.IntType(32)
register_model(_LanesType)(lambda manager, kind: models.PrimitiveModel(manager, kind, _DOUBLES))


def _compiles(function: Callable[..., Any], result: types.Type) -> Any:
    type_callable(function)(lambda context: lambda a, b=None, c=None: result)
    return lower_builtin(function, types.VarArg(types.Any))


def _address(context: Any, builder: Any, signature: Any, values: Any) -> tuple[Any, ir.VectorType]:
    row = signature.args[0]
    start, stored = context.make_array(row)(context, builder, values[0]).data, context.get_data_type(row.dtype)
    vector = ir.VectorType(stored, LANES)
    return builder.bitcast(builder.gep(start, [values[1]]), vector.as_pointer()), vector


@_compiles(load, _LANES)
def _load(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    return builder.fpext(builder.load(_address(context, builder, signature, values)[0], align=4), _DOUBLES)


@_compiles(store, types.none)
def _store(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    address, vector = _address(context, builder, signature, values)
    builder.store(builder.fptrunc(values[2], vector), address, align=4)
    return context.get_dummy_value()


@_compiles(prefetch, types.none)
def _prefetch(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    address = builder.bitcast(_address(context, builder, signature, values)[0], ir.IntType(8).as_pointer())
    kind = ir.FunctionType(ir.VoidType(), [address.type, _INDEX, _INDEX, _INDEX])
    to_read, to_keep, data = _INDEX(0), _INDEX(3), _INDEX(1)
    builder.call(
        builder.module.declare_intrinsic("llvm.prefetch", [address.type], kind), [address, to_read, to_keep, data]
    )
    return context.get_dummy_value()


@_compiles(repeated, _LANES)
def _repeated(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    first = builder.insert_element(_DOUBLES(None), values[0], _INDEX(0))
    return builder.shuffle_vector(first, first, ir.VectorType(_INDEX, LANES)(None))


@_compiles(multiply_add, _LANES)
def _multiply_add(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    return builder.fadd(builder.fmul(*values[:2], flags=["contract"]), values[2], flags=["contract"])


@_compiles(total, types.float64)
def _total(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    parts = [builder.extract_element(values[0], _INDEX(lane)) for lane in range(LANES)]
    while len(parts) > 1:
        half = len(parts) // 2
        parts = [builder.fadd(a, b) for a, b in zip(parts[:half], parts[half:], strict=True)]
    return parts[0]
