"""[neris] and [eido]."""

from toneout.center.settings.section import Section


class NerisSettings(Section, frozen=True):
    department: str = ""


class EidoSettings(Section, frozen=True):
    pass
