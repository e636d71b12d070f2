"""The junction solver from Python: python3 junction.py [path of libswj.so]"""

import ctypes
import math
import sys
from ctypes import byref, c_double, c_int, c_size_t, c_void_p

UPSTREAM, DOWNSTREAM = 0, 1
TRIANGLE = 0


class State(ctypes.Structure):
    _fields_ = [("h", c_double), ("v", c_double)]


class Branch(ctypes.Structure):
    _fields_ = [
        ("width", c_double),
        ("angle", c_double),
        ("bed", c_double),
        ("end", c_int),
    ]


swj = ctypes.CDLL(sys.argv[1] if len(sys.argv) > 1 else "libswj.so.1")
swj.swj_last_error.restype = ctypes.c_char_p
swj.swj_junction_destroy.restype = None


def check(status: int) -> None:
    if status != 0:
        raise ValueError(swj.swj_last_error().decode())


def solve(model: int, branches: list[Branch], canal: list[State]) -> list[State]:
    """The face states of one junction, for one state per branch."""
    count = len(branches)
    if len(canal) != count:
        raise ValueError(f"{len(canal)} states for {count} branches")
    junction = c_void_p()
    geometry, states = (Branch * count)(*branches), (State * count)(*canal)
    check(
        swj.swj_junction_create(
            model, c_double(9.81), geometry, c_size_t(count), byref(junction)
        )
    )
    try:
        check(swj.swj_junction_solve(junction, states, states, None))
    finally:
        swj.swj_junction_destroy(junction)
    return list(states)


if __name__ == "__main__":
    fork = [
        Branch(2, 0, 0, DOWNSTREAM),
        Branch(2, -math.pi / 6, 0, UPSTREAM),
        Branch(2, math.pi / 6, 0, UPSTREAM),
    ]
    for face in solve(TRIANGLE, fork, [State(1.5, 0), State(1, 0), State(1, 0)]):
        print(f"depth {face.h:.6f} m, velocity {face.v:.6f} m/s")
