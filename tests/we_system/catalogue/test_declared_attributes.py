"""Whatever is declared reaches every place. These tests name no attribute, so a new one is tested unasked."""

import re

import pytest
from django.db import transaction

from shared.changes.attributes import kinds
from shared.changes.attributes.attribute import Merge
from shared.changes.attributes.links import Links
from shared.changes.attributes.titles import Titles
from tests.we_system.catalogue.test_pages import form_values, page
from tests.we_system.exports.test_exports import dumped
from tools.compile_translations import PACKAGES, ROOT
from we_system.catalogue.models import Agent, Expression, Place, TimeSpan, Work
from we_system.catalogue.models.own_attributes import OwnValues
from we_system.exports import bibframe, lrm
from we_system.imports.services.dump_import import import_dump

pytestmark = pytest.mark.usefixtures("as_administrator")
MODELS = [Work, Expression, Agent, Place, TimeSpan]
each_model = pytest.mark.parametrize("model", MODELS, ids=lambda model: model.collection)


def sample(catalogue, model, attribute):
    text = f"見本 of {attribute.name}"
    if isinstance(attribute, OwnValues):
        name = f"own-{model.collection}"
        catalogue.call("post", "/attributes", name=name, label="Ours", entity=model._meta.model_name)
        return {name: text}
    if isinstance(attribute, Links):
        return [catalogue.call("post", f"/{attribute.to.collection}", name=text)["url"]]
    if isinstance(attribute, kinds.Choice):
        return list(attribute.choices)[-1]
    by_kind = {
        Titles: {"text": text, "language": "fre", "reading": "ミホン"},
        kinds.Language: "ain",
        kinds.Number: "12.5",
        kinds.Date: "1934-10",
        kinds.Flag: True,
        **dict.fromkeys((kinds.Url, kinds.Urls), f"https://example.org/{attribute.name}"),
    }
    item = by_kind.get(type(attribute), text)
    return [item] if attribute.several else item


def create(catalogue, model, **values):
    values = {model.declared.naming.text: "Bare"} | values
    owner = {"work": catalogue.work("Owner")} if model is Expression else {}
    return catalogue.call("post", f"/{model.collection}", **values, **owner)["url"]


def filled(catalogue, model):
    values = {name: sample(catalogue, model, attribute) for name, attribute in model.declared.items()}
    return create(catalogue, model, **values), values


def stored(catalogue, url, names):
    reply = catalogue.get(url)
    return {name: reply[name] for name in names}


def texts(values):
    return re.findall(r"見本 of \w+|https://example.org/\w+", str(values))


@each_model
def test_the_api_its_description_and_the_page_have_each_attribute(catalogue, signed_in, model):
    client = signed_in
    url, values = filled(catalogue, model)
    assert stored(catalogue, url, values) == values
    catalogue.call("patch", url, **catalogue.get(url))
    assert catalogue.change == ""
    assert (
        catalogue.api.patch(url, client.get(f"{url}.xml").content, content_type="application/xml").status_code
        == 200
    )
    assert stored(catalogue, url, values) == values
    schema = client.get("/openapi.json").json()["components"]["schemas"][f"{model.__name__}Schema"]
    assert schema["properties"].keys() == catalogue.get(url).keys()
    shown = page(client, url).text_content()
    assert [text for text in texts(catalogue.get(url)) if text not in shown] == []


@each_model
def test_what_one_form_shows_can_be_entered_into_another(catalogue, signed_in, model):
    url, values = filled(catalogue, model)
    entered = {
        name: value for name, value in form_values(signed_in, f"{url}/edit").items() if "seen_" not in name
    }
    response = signed_in.post(f"/{model.collection}/new", entered)
    assert response.status_code == 302, response.context["form"].errors
    assert stored(catalogue, response.url, values) == values


@each_model
def test_each_attribute_is_in_the_history_and_is_undone(catalogue, client, model):
    _url, values = filled(catalogue, model)
    url = create(catalogue, model)
    before = catalogue.get(url)
    change = catalogue.edit(url, **values)
    shown = page(client, change).text_content()
    assert [each.name for each in model.declared.values() if str(each.label) not in shown] == []
    catalogue.undo(change)
    assert catalogue.get(url) == before


@pytest.mark.parametrize("model", [Work, Agent, Place, TimeSpan])
def test_a_merge_follows_the_declared_rules_and_is_undone(catalogue, model):
    (url, values), survivor = filled(catalogue, model), create(catalogue, model)
    before, naming = stored(catalogue, survivor, values), model.declared.naming
    change = catalogue.merge(url, survivor)
    after = stored(catalogue, survivor, values)
    for name in values.keys() - {naming.variants}:
        is_kept = name in naming or model.declared[name].merge is Merge.KEEP
        assert after[name] == (before if is_kept else values)[name], name
    assert after[naming.variants][1:] == values[naming.variants]
    assert texts(after[naming.variants][0])[0] == values[naming.text]
    catalogue.undo(change)
    assert (stored(catalogue, survivor, values), stored(catalogue, url, values)) == (before, values)


def test_a_dump_brings_each_attribute_back(catalogue, tmp_path):
    with transaction.atomic():
        records = [filled(catalogue, model) for model in MODELS]
        (tmp_path / "dump.ttl").write_bytes(dumped())
        transaction.set_rollback(True)
    import_dump(tmp_path / "dump.ttl")
    assert [(url, stored(catalogue, url, values)) for url, values in records] == records


@each_model
@pytest.mark.parametrize(("vocabulary", "export"), [("lrm", lrm.export), ("bibframe", bibframe.export)])
def test_an_export_has_each_attribute_that_has_a_term_in_it(catalogue, model, vocabulary, export):
    _url, values = filled(catalogue, model)
    names = [each.name for each in model.declared.having(vocabulary)] + [model.declared.naming.text]
    wanted, written = texts([values[name] for name in names]), b"".join(export()).decode()
    assert wanted and [text for text in wanted if text not in written] == []


def test_a_copy_has_each_attribute_that_is_declared_to_be_copied(catalogue, linked):
    peer, (url, values) = linked("peer"), filled(catalogue, Work)
    (own,) = catalogue.get("/attributes")["results"]
    catalogue.edit(own["url"], property="https://example.org/shared")
    peer.reply("/works/1.json", {"work": catalogue.get(url) | {"url": f"{peer.url}/works/1"}})
    copy = catalogue.call("post", "/works/copy", source=f"{peer.url}/works/1")
    assert {name: copy[name] for name in values} == {
        name: value if Work.declared[name].copied else "" for name, value in values.items()
    }


# Words that are also the name of something else, such as a web form, or of a field of a book's record.
_ORDINARY = {
    "title",
    "name",
    "reading",
    "language",
    "date",
    "form",
    "type",
    "note",
    "version",
    "content_type",
}
_ORDINARY |= {"attributes", "places", "dates", "qualifier", "category", "location", "beginning", "ending"}
# What identifies a record is also read by the rules that match records and tell them apart.
_IDENTIFYING = {"title_reading", "title_language", "variant_titles", "variant_names", "authority_uris"}
_GENERIC = (
    "we_system/catalogue/api",
    "we_system/exports",
    "we_system/imports/services/dump_",
    "shared/changes",
)


def files_naming(pattern):
    sources = (
        path
        for package in PACKAGES
        for path in (ROOT / package).rglob("*")
        if path.suffix in (".py", ".html")
    )
    found = (
        path for path in sources if "migrations" not in path.parts and re.search(pattern, path.read_text())
    )
    return [str(path.relative_to(ROOT)) for path in found]


def test_an_attribute_is_named_in_two_files_at_most():
    names = {name for model in MODELS for name in model.declared} - _ORDINARY - _IDENTIFYING
    assert files_naming(r"\bintended_audience\b") == ["we_system/catalogue/models/works.py"]
    assert {name: files for name in names if len(files := files_naming(rf"\b{name}\b")) > 2} == {}


def test_what_follows_from_declarations_names_no_attribute_that_identifies():
    assert [name for name in files_naming("|".join(_IDENTIFYING)) if name.startswith(_GENERIC)] == []
