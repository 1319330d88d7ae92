"""[avl]: registered devices and the ports that they report to."""

from toneout.center.settings.section import Section


class AvlSettings(Section, frozen=True):
    pass
