"""Exact polynomial elimination.

>>> import eliminant as el
>>> R = el.Ring("x, y")
>>> x, y = R.gens
>>> f = R("x^2 + y^2 - 1")
>>> el.resultant(f, x - y, y)
2*x^2 - 1
>>> el.groebner([f, x - y], order="lex")
Basis([y^2 - 1/2, x - y])
>>> [round(float(solution[x]), 4) for solution in el.solve([f, x - y])]
[-0.7071, 0.7071]

Each command of `eliminant --help` is a function here, with `_` for `-`. Those take polynomials, numbers, texts and the
values of SymPy and python-flint, and the keywords of `Ring` and of `options`. Further operations are methods.

`eliminant.sympy` has SymPy's own functions, `eliminant.plot` draws, and `eliminant.distributed` uses a Dask cluster.
"""

from . import _native
from ._arithmetic import *
from ._basis import Basis as Basis
from ._classes import *
from ._errors import BadArgumentError as BadArgumentError
from ._errors import CancelledError as CancelledError
from ._errors import Error as Error
from ._errors import InternalError as InternalError
from ._errors import LimitError as LimitError
from ._errors import ParseError as ParseError
from ._errors import UndefinedError as UndefinedError
from ._errors import UnsupportedError as UnsupportedError
from ._functions import *
from ._ideals import *
from ._laurent import Laurent as Laurent
from ._matrix import Matrix as Matrix
from ._options import configure as configure
from ._options import options as options
from ._poly import Poly as Poly
from ._records import ComplexNumber as ComplexNumber
from ._records import RealNumber as RealNumber
from ._records import Record as Record
from ._ring import Ring as Ring
from ._series import *
from ._singularities import *
from ._solving import *
from ._storing import expand_file as expand_file
from ._storing import load as load
from ._storing import save as save

__version__ = f"{_native.VERSION // 1_000_000}.{_native.VERSION // 1000 % 1000}.{_native.VERSION % 1000}"

# Tracebacks and pickles then name a class by its public place.
for _class in (*Error.__subclasses__(), Error, Record, *Record.__subclasses__(), Solution, Solutions):
    _class.__module__ = __name__
