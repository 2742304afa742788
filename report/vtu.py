"""Writes a mesh in VTK's XML format for unstructured grids.

meshio's writer has only base64 text, which is a third larger, and compresses slowly.
"""

import zlib
from html import escape
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

if TYPE_CHECKING:
    import meshio

deflate: Any
try:  # ISA-L writes zlib's format several times as fast, and a little larger. Some processors have no wheel of it
    from isal import isal_zlib as deflate
except ImportError:
    deflate = zlib

VTK_TYPES = {
    "vertex": 1, "line": 3, "triangle": 5, "quad": 9, "tetra": 10, "hexahedron": 12, "wedge": 13, "pyramid": 14,
    "line3": 21, "triangle6": 22, "quad8": 23, "tetra10": 24, "hexahedron20": 25, "quad9": 28,
}  # fmt: skip
_ROUNDED, _MANY_NODES = ("stress", "von_mises", "principal", "displacement"), 2_000  # in a file with so many nodes
_BITS, _COARSE_BITS = 15, 12  # of a field's largest value that are kept
_POINT_BITS = 7  # of the shortest edge, in a coarse file
_BLOCK = 2**20  # bytes that are compressed together


def write_vtu(path: Path, mesh: "meshio.Mesh", coarse: bool = False) -> None:
    """Write the cells in the node order that they have, and the fields compressed. A `coarse` file has fewer digits."""
    points, fields, blocks = mesh.points, dict(mesh.point_data), mesh.cells
    for name, values in fields.items() if len(points) >= _MANY_NODES else ():
        if name.startswith(_ROUNDED):
            fields[name] = _rounded(values, _COARSE_BITS if coarse else _BITS, _largest(values))
        elif coarse:
            fields[name] = _rounded(values, _COARSE_BITS, values)
    if coarse and len(points) >= _MANY_NODES:
        edges = np.concatenate([np.abs(np.diff(points[one.data[:, :5]], axis=1)).max(axis=2).ravel() for one in blocks])
        points = _rounded(points, _POINT_BITS, edges.min(where=edges > 0, initial=1.0)).astype(np.float32)
    counts = [len(block.data) for block in blocks]
    sections = {
        "Points": {"Points": points},
        "Cells": {
            "connectivity": np.concatenate([block.data.ravel() for block in blocks], dtype=np.int32),
            "offsets": np.repeat([block.data.shape[1] for block in blocks], counts).cumsum(dtype=np.int32),
            "types": np.repeat([VTK_TYPES[block.type] for block in blocks], counts).astype(np.uint8),
        },
        "PointData": fields,
        "CellData": {name: np.concatenate(parts) for name, parts in mesh.cell_data.items()},
    }
    lines, data = list[str](), bytearray()
    for tag, arrays in reversed(sections.items()):  # in the other order, meshio can mistake one offset for another
        own = []
        for name, values in reversed(arrays.items()):
            own.append(_data_array(name, values, len(data)))
            data += _compressed(values)
        lines = [f"<{tag}>", *own[::-1], f"</{tag}>", *lines] if own else lines
    head = [
        '<?xml version="1.0"?>',
        '<VTKFile type="UnstructuredGrid" version="0.1" byte_order="LittleEndian" compressor="vtkZLibDataCompressor">',
        f'<UnstructuredGrid><Piece NumberOfPoints="{len(points)}" NumberOfCells="{sum(counts)}">',
        *lines,
        '</Piece></UnstructuredGrid><AppendedData encoding="raw">_',
    ]
    path.write_bytes("\n".join(head).encode(errors="replace") + data + b"\n</AppendedData></VTKFile>\n")


def _data_array(name: str, values: np.ndarray, offset: int) -> str:
    kind = {"f": "Float", "i": "Int", "u": "UInt"}[values.dtype.kind] + str(8 * values.itemsize)
    components = f' NumberOfComponents="{values.shape[1]}"' if values.ndim == 2 else ""
    return f'<DataArray type="{kind}" Name="{escape(name)}"{components} format="appended" offset="{offset}"/>'


def _compressed(values: np.ndarray) -> bytes:
    """A header with the number of blocks, their sizes and their compressed sizes; then the blocks."""
    raw = values.astype(values.dtype.newbyteorder("<"), copy=False).tobytes()
    blocks = [deflate.compress(raw[start : start + _BLOCK], 2) for start in range(0, len(raw), _BLOCK)]
    header = np.array([len(blocks), _BLOCK, (len(raw) - 1) % _BLOCK + 1, *map(len, blocks)], "<u4")
    return header.tobytes() + b"".join(blocks)


def _largest(values: np.ndarray) -> np.ndarray:
    return np.asarray(np.abs(values).max(where=np.isfinite(values), initial=0))


def _rounded(values: np.ndarray, bits: int, scale: np.ndarray) -> np.ndarray:
    """To so many bits of `scale`, so that the last bits are zero."""
    exponent = np.frexp(scale)[1] - bits
    return np.asarray(np.ldexp(np.rint(np.ldexp(values, -exponent)), exponent))
