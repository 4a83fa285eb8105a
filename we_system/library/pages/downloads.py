"""The files that a librarian takes away: backups, and the Work URLs for the library's own system."""

import tempfile
from pathlib import Path

from django.http import FileResponse, HttpRequest, HttpResponseBase, StreamingHttpResponse
from django.utils.http import content_disposition_header
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from shared.base.errors import InputError, NotFound
from shared.base.files import file_name
from shared.biblio.files.enriching.writing import writer_of
from shared.biblio.records.read_options import ReadOptions
from shared.services.accounts.access import administrator, signed_in
from shared.web.downloads import spooled
from shared.web.forms import errors_shown_in
from we_system.exports import clusters
from we_system.imports.services.enriching import source_named, work_urls
from we_system.library.pages.forms import EnrichForm
from we_system.library.pages.upkeep import upkeep
from we_system.library.services import watching
from we_system.library.services.state import library_state


@never_cache
@administrator  # type: ignore[arg-type]
def backup(request: HttpRequest, name: str) -> HttpResponseBase:
    for path in library_state().backups():
        if path.name == name:
            return FileResponse(path.open("rb"), as_attachment=True)
    raise NotFound(_("There is no such backup any more."))


@require_POST
@signed_in  # type: ignore[arg-type]
def enriched(request: HttpRequest) -> HttpResponseBase:
    """Gives an export back with its Work URLs. It is sent again, since no file is kept after its import."""
    library_state()
    if (form := EnrichForm(request.POST, request.FILES)).is_valid():
        with errors_shown_in(form), tempfile.TemporaryDirectory() as scratch:
            path = Path(scratch, file_name(form.cleaned_data["file"].name))
            with path.open("wb") as file:
                file.writelines(form.cleaned_data["file"].chunks())
            return _enriched(path, form.cleaned_data.get("source"))
    return upkeep(request, enrich_form=form)


def _enriched(path: Path, source_name: str | None) -> HttpResponseBase:
    source, problems = source_named(source_name), list[str]()
    last = watching.last_import(source.name)
    chosen = last.options if last else {}
    reading = ReadOptions(
        chosen.get("encoding"), remembered_columns=source.columns, no_header=chosen.get("no_header")
    )
    write = writer_of(path, reading, problems.append)
    if not (urls := work_urls(path, source, reading, problems.append)):
        raise InputError(_("None of this file's books is in the catalogue. Import it first."), field="file")
    name = f"{path.stem}-works{path.suffix}"
    return _attached(StreamingHttpResponse(write(urls), "application/octet-stream"), name)


@never_cache
@signed_in  # type: ignore[arg-type]
def work_list(request: HttpRequest) -> HttpResponseBase:
    library_state()
    return _attached(StreamingHttpResponse(clusters.export(), "text/csv; charset=utf-8"), "works.csv")


def _attached(response: StreamingHttpResponse, name: str) -> HttpResponseBase:
    response["Content-Disposition"] = content_disposition_header(True, name) or ""
    return spooled(response)
