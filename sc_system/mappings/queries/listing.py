from collections.abc import Mapping as Parameters
from collections.abc import Sequence
from typing import Any

from sc_system.themata.models import Mapping, Scheme, register_names
from sc_system.themata.queries import addresses, registers
from sc_system.themata.queries.listing import scheme_ids


def scheme_in(parameters: Parameters[str, Any]) -> Scheme | None:
    return addresses.scheme_coded(code) if (code := parameters.get("scheme")) else None


def stated(parameters: Parameters[str, Any]) -> registers.Entries:
    return registers.Entries(
        *(register_names.name(register_names.MAPPINGS, pk) for pk in scheme_ids(scheme_in(parameters)))
    )


def mappings_at(entries: Sequence[tuple[int, int]]) -> list[Mapping]:
    of_themata = Mapping.objects.filter(thema__in={pk for pk, _position in entries})
    found = {(mapping.thema_id, mapping.position): mapping for mapping in of_themata}
    return [found[entry] for entry in entries if entry in found]
