"""Parts of the server that are found by discovery. Each module here may define:

- `router`, an APIRouter. Every route takes a role from `toneout.server.access`.
- `run(node)`, an async context manager that is entered before the first request and left at shutdown.
- `BODY_LIMITS`, bytes by path prefix, for routes that take more than the usual body.
"""

import importlib
import pkgutil
from types import ModuleType


def discover() -> list[ModuleType]:
    return [importlib.import_module(f"{__name__}.{module.name}") for module in pkgutil.iter_modules(__path__)]
