"""Copies a Thema or a branch from another SC system. Copying again takes its changes and keeps local edits."""

from django.utils.translation import gettext as _

from sc_system.exchange.services import publishing, remote, staging
from sc_system.exchange.services.editions import Edition, Importer
from sc_system.exchange.services.remote import RemoteThema
from sc_system.exchange.services.report import name_of
from sc_system.exchange.services.writing import Writer
from sc_system.skos import writing
from sc_system.skos.claims import REFERENCES
from sc_system.skos.source_graph import SourceScheme
from sc_system.themata.models import Scheme, Thema, thema_items
from sc_system.themata.queries import addresses, hierarchy
from sc_system.themata.services import checks
from shared.base import outbound
from shared.base.errors import Conflict, InputError
from shared.changes import jobs
from shared.changes.models import Change
from shared.services.links.models import Link
from shared.services.search import indexing


def copy(
    user_name: str, source: str, *, branch: bool = False, scheme: str = "", broader: str = ""
) -> tuple[Thema, Change | None]:
    """It goes into `scheme`, or the scheme of `broader`, or one with the code that it has at its source."""
    link = Link.holding(Link.SC, source)
    if link is None:
        raise InputError(
            _("%(url)s does not belong to a linked SC system.") % {"url": source}, field="source"
        )
    parent = addresses.thema_at(broader, "broader") if broader else None
    root = remote.fetch(link, source, outbound.BACKGROUND_DEADLINE)
    options = {"branch": branch, "scheme": scheme, "broader": broader}
    with jobs.running("copy", root.url, user_name, options=options) as job:
        themata = {each.url: each for each in (root, *(remote.descendants(link, root.url) if branch else ()))}
        jobs.Progress(job).step("writing", len(themata))
        with publishing.writer_for(job, is_small=len(themata) <= staging.MAX_AT_ONCE) as writer:
            pk = _store(writer, themata, scheme, parent)
        indexing.finish()
    return Thema.objects.get(pk=pk), writer.change


def _store(writer: Writer, themata: dict[str, RemoteThema], scheme: str, parent: Thema | None) -> int:
    """Gives the id of the first of the Themata, under which the others are."""
    root, here = next(iter(themata.values())), addresses.ids_by_url(themata)
    holder = Thema.objects.get(pk=here[root.url]) if root.url in here else parent
    code = checks.code(scheme or (holder.scheme.code if holder else root.scheme), "scheme")
    _require_free([each for url, each in themata.items() if url not in here], code)
    if parent:
        _require_outside(parent, root, set(here.values()))
    Importer(writer, partial=True).store([_edition(themata)], code)
    if (pk := writer.ids_by_url([root.url]).get(root.url)) is None:
        raise Conflict(
            _("An earlier copy of it was deleted here. Undo that to have it back."), field="source"
        )
    if parent:
        writer.update_themata({pk: {"broader": [parent.pk]}})
    return pk


def _require_outside(parent: Thema, root: RemoteThema, copied_before: set[int]) -> None:
    if copied_before & {parent.pk, *hierarchy.ancestors(parent.pk, hierarchy.parents_above([parent.pk]))}:
        message = _("“%(title)s” cannot be put under itself or under one of its own branches.")
        raise Conflict(message % {"title": name_of(root.state)}, field="broader")


def _require_free(themata: list[RemoteThema], code: str) -> None:
    if scheme := Scheme.objects.active().filter(code=code).first():
        for each in themata:
            for other in addresses.with_notation(thema_items.notation_of(each.state["nomens"]), scheme):
                raise Conflict(
                    _("The notation is already that of “%(title)s”.") % {"title": other}, field="scheme"
                )


def _edition(themata: dict[str, RemoteThema]) -> Edition:
    """References that lead out of the branch are left behind, unless they lead to an earlier copy."""
    named = {url for each in themata.values() for name in REFERENCES for url in each.state[name]}
    known = themata.keys() | addresses.ids_by_url(named).keys()
    source = SourceScheme("")
    for url, each in themata.items():
        references = {name: [other for other in each.state[name] if other in known] for name in REFERENCES}
        source.themata[url] = writing.whole(url, each.state | references)
    return Edition(source)
