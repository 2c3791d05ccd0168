"""The polynomial kernels in FLINT. Single products are left out: they would time Python."""
import random
import time
from typing import Callable

import flint


def per_call(work: Callable[[], object]) -> float:
    start, count = time.perf_counter(), 0
    while time.perf_counter() - start < 0.3:
        work()
        count += 1
    return (time.perf_counter() - start) / count


def draw(p: int, degree: int) -> "flint.nmod_poly | flint.fmpz_mod_poly":
    coefficients = [random.randrange(p) for _ in range(degree)] + [1]
    return flint.nmod_poly(coefficients, p) if p < 2**64 else flint.fmpz_mod_poly_ctx(p)(coefficients)


random.seed(0)
for bits, offset in [(64, 189), (256, 189), (512, 569)]:
    f, g, h = (draw(2**bits - offset, degree) for degree in (10**4, 10**4, 1000))
    print(f"Polynomial product, degree 10^4, {bits} bits", per_call(lambda: f * g))
    # python-flint factors in full for one-word primes, so the split part is taken first.
    x = draw(2**bits - offset, 0).left_shift(1)
    print(f"Roots, degree 1000, {bits} bits", per_call(lambda: h.gcd(x.pow_mod(2**bits - offset, h) - x).roots()))
