"""A center with nothing left in its settings that leads outside."""

from msgspec.structs import replace

from toneout.center.settings import Settings
from toneout.core.world import World

# What is kept is named, so that a table of center.toml that is added later stays out too.
_KEPT = ("name", "timezone", "area", "channels", "aliases", "policy", "timers", "wording", "map", "reports")


def sealed(world: World) -> World:
    real = world.center.settings
    radio = replace(real.radio, channels={}, keep_days=1)
    settings = Settings(**{name: getattr(real, name) for name in _KEPT}, radio=radio)
    return replace(world, center=replace(world.center, settings=settings), positions={})
