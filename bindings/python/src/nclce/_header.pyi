# The build generates _header.py from include/nclce.h.
from typing import Any

ffi: Any
