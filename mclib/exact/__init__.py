"""Exact results. Nothing here imports simulation code, so it stays an independent witness."""

from mclib.exact._adsorption import *
from mclib.exact._disks import *
from mclib.exact._distributions import *
from mclib.exact._gas import *
from mclib.exact._gauge import *
from mclib.exact._gaussian import *
from mclib.exact._integrals import *
from mclib.exact._ising import *
from mclib.exact._kinetics import *
from mclib.exact._paths import *
from mclib.exact._pebbles import *
from mclib.exact._potts import *
from mclib.exact._projects import *
from mclib.exact._series import *
from mclib.exact._spins import *
from mclib.exact._springs import *
from mclib.exact._tours import *

__all__ = [
    name
    for name, value in list(globals().items())
    if name.isupper() or getattr(value, "__module__", "").startswith(__name__)
]
