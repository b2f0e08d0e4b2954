"""The processor time of the quantum applications at the sizes of their papers.

Run it with a Python that has the package, as `OMP_NUM_THREADS=1 python -m benches.quantum`.
"""

import time
from collections.abc import Callable

import eliminant as el
from eliminant.applications import quantum

DOUBLE_WELL = "1.849*(x^2 + y^2)/2 - 8.257825*x^2/2 - 0.28707*x^2*y^2 + 0.375509*(x^2 + y^2)^2"
OSMIUM = quantum.CollectiveModel(C2=-564.76, C3=733.01, C4=13546, C5=-8535.1, C6=-41635, B2=112.48, P3=-0.0531)


def cosine_matrices(L: int, max_seniority: int) -> object:
    harmonics = quantum.O5Harmonics(L, max_seniority)
    return harmonics.cos_3gamma(1), harmonics.cos_3gamma(2)


WORKLOADS: dict[str, Callable[[], object]] = {
    "double well": lambda: quantum.schroedinger2d_levels(DOUBLE_WELL, 27),
    "hydrogen": lambda: quantum.hydrogen_levels(0, 1, 1, 3),
    "osmium": lambda: [quantum.gcm_spectrum(OSMIUM, L) for L in (0, 2, 3, 4, 5, 6)],
    "harmonics": lambda: cosine_matrices(18, 50),
    "all labels": lambda: [quantum.su3_label_spectrum(125, 120, L) for L in range(246)],
    "Gelfand-Tsetlin": lambda: quantum.su3_gelfand_tsetlin(125, 120, 120),
    "Elliott": lambda: quantum.su3_basis(125, 120, 120, "elliott"),
    "Bargmann-Moshinsky": lambda: quantum.su3_basis(125, 120, 120, "bargmann-moshinsky"),
}


def main() -> None:
    el.configure(threads=1, progress=False)
    for name, workload in WORKLOADS.items():
        start = time.process_time()
        workload()
        print(f"{name}\t{time.process_time() - start:.2f}", flush=True)


if __name__ == "__main__":
    main()
