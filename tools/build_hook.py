"""Put the built pages into the wheel."""

import subprocess
import sys
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface


class PagesHook(BuildHookInterface):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        if version != "editable":  # a checkout builds its pages when ./run first needs them
            subprocess.run([sys.executable, str(Path(self.root, "tools", "pages.py"))], check=True)
