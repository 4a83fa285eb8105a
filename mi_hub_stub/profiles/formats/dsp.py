"""Description Set Profile XML, as in the paper's figure 9."""

from collections.abc import Iterator
from pathlib import Path

from lxml import etree

from mi_hub_stub.profiles.bilingual import Words, translated
from mi_hub_stub.profiles.constraints import ANY_TAG, NO_TAG, Constraint
from mi_hub_stub.profiles.formats.assembly import Draft, assemble, count
from mi_hub_stub.profiles.formats.readable import OWN_READING
from mi_hub_stub.profiles.iris import iri_of, written_key
from mi_hub_stub.profiles.model import IRI, LITERAL, RESOURCE, Profile, Statement
from shared.base import safe_xml
from shared.base.errors import InputError
from shared.biblio.readers.markup import Element, name_of, text_of, texts
from shared.biblio.records.decoding import marked_encoding

NAMESPACE = "http://dublincore.org/xml/dc-dsp/2008/03/31"
_TYPES = {LITERAL: "literal", RESOURCE: "nonliteral", IRI: "nonliteral"}
_TAGS = {"disallowed": (NO_TAG,), "mandatory": (ANY_TAG,)}
_NOT_IN_DSP = translated("DSP cannot express: {what}")


def write(profile: Profile, base: str, language: str) -> str:
    namespaces = {None: NAMESPACE}
    root = etree.Element(f"{{{NAMESPACE}}}DescriptionSetTemplate", nsmap=namespaces)  # type: ignore[arg-type]
    for words in (profile.label, *profile.notes):
        _comment(root, words.say(language))
    for shape in profile.shapes:
        place = {"minOccurs": "1", "maxOccurs": "1", "standalone": "yes"} if shape is profile.root else {}
        template = _add(root, "DescriptionTemplate", ID=shape.id, **place or {"standalone": "no"})
        if shape.class_key:
            _add(template, "ResourceClass", iri_of(shape.class_key, base))
        for statement in shape.statements:
            said = [statement.label, statement.obligation, statement.note]
            said += [OWN_READING] if statement.own_reading else []
            _comment(
                template, f"{statement.rule} {' · '.join(words.say(language) for words in said if words)}"
            )
            _write_statement(template, statement, base, language)
    return etree.tostring(root, xml_declaration=True, encoding="UTF-8", pretty_print=True).decode()


def _add(parent: Element, name: str, text: str | None = None, **attributes: str) -> Element:
    element = etree.SubElement(parent, f"{{{NAMESPACE}}}{name}", attributes)
    element.text = text
    return element


def _comment(parent: Element, text: str) -> None:
    parent.append(etree.Comment(f" {text.replace('--', '‐‐').strip()} "))


def _write_statement(template: Element, statement: Statement, base: str, language: str) -> None:
    most = "infinity" if statement.most is None else str(statement.most)
    kind = {"type": _TYPES[statement.kind]} if statement.kind else {}
    element = _add(
        template, "StatementTemplate", None, minOccurs=str(statement.least), maxOccurs=most, **kind
    )
    _add(element, "Property", iri_of(statement.key, base))
    values = _add(
        element, "NonLiteralConstraint" if statement.kind in (IRI, RESOURCE) else "LiteralConstraint"
    )
    if statement.shape:
        values.set("descriptionTemplateRef", statement.shape.id)
        if statement.shape.class_key:
            _add(values, "ValueClass", iri_of(statement.shape.class_key, base))
    if statement.kind == IRI:
        _add(values, "ValueURIOccurrence", "mandatory")
    for one in statement.constraints:
        for name, text in _as_elements(one, statement.kind):
            _add(values, name, text)
        if not _as_elements(one, statement.kind):
            _comment(element, _NOT_IN_DSP.fill(what=one.demand).say(language))
    if not len(values) and not values.keys():
        element.remove(values)


def _as_elements(one: Constraint, kind: str) -> list[tuple[str, str]]:
    if one.kind == "picklist":
        return [("ValueURI" if kind in (IRI, RESOURCE) else "LiteralOption", item) for item in one.argument]
    if one.kind == "datatype":
        return [("SyntaxEncodingSchemeOccurrence", "mandatory"), ("SyntaxEncodingScheme", one.argument)]
    if one.kind == "languageTag":
        occurrence = ("LanguageOccurrence", "disallowed" if one.argument == (NO_TAG,) else "mandatory")
        return [occurrence, *(("Language", tag) for tag in one.argument if tag not in (NO_TAG, ANY_TAG))]
    return []


def _root(path: Path) -> etree._Element:
    content = path.read_bytes()
    try:
        # An editor that saves in another encoding leaves the XML declaration as it was.
        if marked := marked_encoding(content[:4096]):
            content = content.decode(marked).encode()
        return safe_xml.parse(content, marked and "utf-8", abbreviations=True)
    except (InputError, UnicodeError) as error:
        raise InputError(f"{path.name}: {error}") from error


def read(path: Path) -> Profile:
    root = _root(path)
    if name_of(root) != "DescriptionSetTemplate":
        raise InputError(f"{path.name}: a DSP begins with DescriptionSetTemplate, not {name_of(root)}")
    drafts: dict[str, Draft] = {}
    standalone = []
    for number, template in enumerate(root.iterfind("{*}DescriptionTemplate"), 1):
        element = template
        draft = Draft(template.get("ID", "").strip() or f"template{number}")
        try:
            if drafts.setdefault(draft.id, draft) is not draft:
                raise InputError(f"two templates have the ID {draft.id!r}")
            draft.class_key = "".join(map(written_key, texts(template, "ResourceClass")[:1]))
            for element in template.iterfind("{*}StatementTemplate"):
                refers_to = "".join(part.get("descriptionTemplateRef", "").strip() for part in element.iter())
                draft.statements.append(
                    (_statement(element), f"{path.name}, line {element.sourceline}", refers_to)
                )
        except InputError as error:
            raise InputError(f"{path.name}, line {element.sourceline}: {error}") from error
        standalone += [draft.id] if template.get("standalone") == "yes" else []
    return assemble(path.name, drafts, "".join(standalone[:1]))


def _statement(element: Element) -> Statement:
    # By name alone, at any depth: figure 9 has LanguageOccurrence outside a LiteralConstraint.
    said: dict[str, list[str]] = {}
    for part in element.iterdescendants():
        said.setdefault(name_of(part), []).append(text_of(part))
    properties = said.get("Property", []) + said.get("SubPropertyOf", [])
    if len(properties) != 1:
        raise InputError("a StatementTemplate needs exactly one Property")
    kind = {"literal": LITERAL, "nonliteral": RESOURCE, "": ""}.get(element.get("type", "").strip().lower())
    if kind is None:
        raise InputError("type must be literal or nonliteral")
    unchecked = sorted(said.keys() & {"VocabularyEncodingScheme", "ValueStringConstraint"})
    return Statement(
        written_key(properties[0]),
        Words(),
        least=count(element.get("minOccurs", ""), 0) or 0,
        most=count(element.get("maxOccurs", ""), None),
        kind=IRI if said.get("ValueURIOccurrence") == ["mandatory"] else kind,
        constraints=() if "ValueStringConstraint" in said else tuple(_constraints(said)),
        note=translated("{x} is not checked").fill(x=", ".join(unchecked)) if unchecked else Words(),
    )


def _constraints(said: dict[str, list[str]]) -> Iterator[Constraint]:
    if options := said.get("LiteralOption", []) + list(map(written_key, said.get("ValueURI", []))):
        yield Constraint("picklist", tuple(options))
    if tags := _TAGS.get("".join(said.get("LanguageOccurrence", []))):
        yield Constraint("languageTag", tuple(map(str.lower, said.get("Language", []))) or tags)
    if (
        said.get("SyntaxEncodingSchemeOccurrence") == ["mandatory"]
        and len(said.get("SyntaxEncodingScheme", [])) == 1
    ):
        yield Constraint("datatype", written_key(said["SyntaxEncodingScheme"][0]))
