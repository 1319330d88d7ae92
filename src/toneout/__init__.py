"""Toneout: fire and EMS dispatch that knows the procedure and runs the radio.

The public Python names are `toneout.__version__` and `toneout.cli.main`. Programs use the command line and the HTTP
API; every other module is internal.
"""

__version__ = "0.1.0"
__all__ = ["__version__"]
