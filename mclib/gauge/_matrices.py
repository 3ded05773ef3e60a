"""Arithmetic on 2 × 2 and 3 × 3 complex matrices, for kernels.

A matrix is named by a stack and its place in it. For the reason given in `mclib._sphere`, nothing
here is left to BLAS or to a math library.
"""

import math

import numpy as np
from numpy.typing import NDArray

from mclib._kernels import helper, kernel
from mclib._sphere import Vector
from mclib._stream import Words, random

Stack = NDArray[np.complex128]


@helper
def side(a: Stack) -> int:
    """N. Told that it is 2 or 3, the compiler does not prepare each loop for a long run."""
    return 2 if a.shape[1] == 2 else 3


@helper
def multiply(a: Stack, i: int, b: Stack, j: int, out: Stack, k: int) -> None:
    """out[k] = a[i] b[j]. It may be written over a[i], but not over b[j]."""
    left, right, result = np.uint64(i), np.uint64(j), np.uint64(k)  # no tests for negative indices
    if side(a) == 2:
        for row in range(2):
            x, y = a[left, row, 0], a[left, row, 1]
            for column in range(2):
                out[result, row, column] = x * b[right, 0, column] + y * b[right, 1, column]
    else:
        for row in range(3):
            x, y, z = a[left, row, 0], a[left, row, 1], a[left, row, 2]
            for column in range(3):
                two = x * b[right, 0, column] + y * b[right, 1, column]
                out[result, row, column] = two + z * b[right, 2, column]


@helper
def overlap(a: Stack, i: int, j: int) -> float:
    """Re Tr(a[i] a[j]†)."""
    total = 0.0
    for row in range(side(a)):
        for column in range(side(a)):
            x, y = a[i, row, column], a[j, row, column]
            total += x.real * y.real + x.imag * y.imag
    return total


@helper
def subgroup_field(w: Stack, k: int, p: int, q: int) -> Vector:
    """The a for which Re Tr(V w[k]) = a·v + constant, if V is as in `turn`."""
    pp, pq, qp, qq = w[k, p, p], w[k, p, q], w[k, q, p], w[k, q, q]
    return pp.real + qq.real, -pq.imag - qp.imag, qp.real - pq.real, qq.imag - pp.imag


@helper
def turn(a: Stack, k: int, p: int, q: int, v: Vector) -> None:
    """Multiply rows p and q of a[k] by V = v₀ + i(v₁σ₁ + v₂σ₂ + v₃σ₃)."""
    diagonal, off = complex(v[0], v[3]), complex(v[2], v[1])
    for column in range(side(a)):
        x, y = a[k, p, column], a[k, q, column]
        a[k, p, column] = diagonal * x + off * y
        a[k, q, column] = diagonal.conjugate() * y - off.conjugate() * x


@helper
def project(a: Stack, k: int) -> None:
    """Put a[k] in the group: Gram–Schmidt on all rows but the last, which the others then fix."""
    n = side(a)
    for row in range(n - 1):
        if row:
            along = 0j
            for column in range(n):
                along += a[k, 0, column].conjugate() * a[k, 1, column]
            for column in range(n):
                a[k, 1, column] -= along * a[k, 0, column]
        square = 0.0
        for column in range(n):
            x = a[k, row, column]
            square += x.real * x.real + x.imag * x.imag
        for column in range(n):
            a[k, row, column] *= 1.0 / math.sqrt(square)
    if n == 2:
        a[k, 1, 0], a[k, 1, 1] = -a[k, 0, 1].conjugate(), a[k, 0, 0].conjugate()
    else:
        for column in range(3):
            p, q = (column + 1) % 3, (column + 2) % 3
            a[k, 2, column] = (a[k, 0, p] * a[k, 1, q] - a[k, 0, q] * a[k, 1, p]).conjugate()


@kernel
def reunitarize(a: Stack) -> None:
    for k in range(len(a)):
        project(a, k)


@kernel
def fill_rows(a: Stack, rng: Words) -> None:
    """Draw all rows but the last uniformly from a ball. Projected, they give the Haar measure."""
    n = side(a)
    for k in range(len(a)):
        for row in range(n - 1):
            square = 1.0
            while not 1e-6 < square < 1.0:
                square = 0.0
                for column in range(n):
                    x, y = 2.0 * random(rng) - 1.0, 2.0 * random(rng) - 1.0
                    a[k, row, column] = complex(x, y)
                    square += x * x + y * y
