"""[paging]: pages and webhooks."""

from toneout.center.settings.section import Section


class PagingSettings(Section, frozen=True):
    pass
