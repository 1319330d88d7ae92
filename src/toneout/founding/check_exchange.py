"""Whether [neris] and [eido] name things that the center has."""

from collections.abc import Collection, Iterable, Iterator

from toneout.center.findings import quoted, suggestion
from toneout.center.model import Center


def exchange_faults(center: Center) -> Iterator[str]:
    neris, eido = center.settings.neris, center.settings.eido
    natures, agencies = {card.nature for card in center.run_cards}, {unit.agency for unit in center.units.values()}
    yield from _unknown("neris.units", neris.units, "a unit", center.units)
    yield from _unknown("neris.types", neris.types, "a nature", natures)
    yield from _unknown("neris.departments", neris.departments, "an agency", agencies)
    yield from _unknown("eido.units", filter(None, eido.units.values()), "a unit", center.units)
    yield from _unknown("eido.natures", eido.natures.values(), "a nature", natures)
    if neris.url and not (neris.client_id and (neris.department or neris.departments)):
        yield "center.toml, [neris]: with a url, it needs a department and a client_id"


def _unknown(table: str, names: Iterable[str], what: str, known: Collection[str]) -> Iterator[str]:
    folded = {each.casefold() for each in known}
    for name in names:
        if name.casefold() not in folded:
            yield f"center.toml, [{table}]: {quoted(name)} is not {what}{suggestion(name, known)}"
