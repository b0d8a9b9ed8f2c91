"""Prints the seconds that generated Python takes for a point, on arrays of whatever size suits NumPy best."""

import runpy
import statistics
import sys
import timeit
from functools import partial

import numpy


def seconds_for_a_point(path: str, size: int) -> float:
    module = runpy.run_path(path)
    random = numpy.random.default_rng(1)
    values = {name: value * random.uniform(0.9, 1, size) for name, value in module["DEFAULTS"].items()}
    return statistics.median(timeit.repeat(partial(module["evaluate"], values), number=1, repeat=15)) / size


print(min(seconds_for_a_point(sys.argv[1], size) for size in (1 << 10, 1 << 12, 1 << 14, 1 << 16)))
