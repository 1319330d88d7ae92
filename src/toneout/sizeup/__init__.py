"""Reports on conditions (policy 17), understood from ordinary speech. Pure: words in, a `Report` out."""

from toneout.sizeup.checklist import CHECKLISTS, NONE, merge, missing
from toneout.sizeup.report import Report, understand

__all__ = ["CHECKLISTS", "NONE", "Report", "merge", "missing", "understand"]
