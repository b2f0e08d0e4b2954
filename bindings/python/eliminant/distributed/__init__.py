"""One large job on the workers of a Dask cluster: its primes, and the points at which a variable is evaluated.

Each function takes a `dask.distributed.Client`, whose workers need this package. A lost worker costs only the images
that it was computing. With `store`, a folder, each image is saved as it arrives, and the same call later goes on from
those. Other keywords are the options of the calls on the workers, by default with one thread each.
"""

from ._bases import groebner
from ._determinants import det, resultant

__all__ = ["det", "groebner", "resultant"]
