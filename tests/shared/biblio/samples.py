"""Small records in each format. A MARC field is written as `245 10$aTitle`."""

import io
import json
import zipfile
from xml.sax.saxutils import escape

import openpyxl


def binary_marc(*fields, encoding="utf-8", kind="a", status="n"):
    directory = data = b""
    for field in fields:
        content = field[4:].replace("$", "\x1f").encode(encoding) + b"\x1e"
        directory += b"%b%04d%05d" % (field[:3].encode(), len(content), len(data))
        data += content
    base = 25 + len(directory)
    coding = b"a" if encoding == "utf-8" else b" "
    leader = b"%05d%bm %b22%05d a 4500" % (base + len(data) + 1, (status + kind).encode(), coding, base)
    return leader + directory + b"\x1e" + data + b"\x1d"


def xml_marc(*fields):
    parts = ["<m:record><m:leader>00000nam a2200000 a 4500</m:leader>"]
    for field in fields:
        if field < "010":
            parts.append(f'<m:controlfield tag="{field[:3]}">{field[4:]}</m:controlfield>')
            continue
        parts.append(f'<m:datafield tag="{field[:3]}" ind1="{field[4]}" ind2="{field[5]}">')
        parts += [
            f'<m:subfield code="{sub[0]}">{escape(sub[1:])}</m:subfield>' for sub in field.split("$")[1:]
        ]
        parts.append("</m:datafield>")
    return "".join(parts) + "</m:record>\n"


def collection(*records):
    return f'<m:collection xmlns:m="http://www.loc.gov/MARC21/slim">\n{"".join(records)}</m:collection>'


def workbook(*rows, formats=None):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    for cell, number_format in (formats or {}).items():
        book.active[cell].number_format = number_format
    saved = io.BytesIO()
    book.save(saved)
    return saved.getvalue()


LEADER = "00000nam a2200000 a 4500"


def mrk(*records):
    def line(field):
        fixed = len(field) if field < "010" else 6
        return f"={field[:3]}  " + field[4:fixed].replace(" ", "\\") + field[fixed:]

    return "\n".join("".join(line(field) + "\n" for field in ["LDR", *fields]) for fields in records).replace(
        "=LDR  ", f"=LDR  {LEADER}"
    )


def marc_lines(control, data, subfield):
    """Spells records by templates of a control field's line, a data field's line and a subfield."""

    def line(number, field):
        if field < "010" or field.startswith("LDR"):
            return control.format(number=number, tag=field[:3], data=field[4:])
        subfields = "".join(subfield.format(part[0], part[1:]) for part in field.split("$")[1:])
        return data.format(number=number, tag=field[:3], indicators=field[4:6], data=subfields)

    return lambda *records: "".join(
        line(number, field) + "\n"
        for number, fields in enumerate(records, 1)
        for field in [f"LDR {LEADER}", *fields]
    )


def json_marc(fields):
    def content(field):
        subfields = [{part[0]: part[1:]} for part in field.split("$")[1:]]
        return field[4:] if field < "010" else {"ind1": field[4], "ind2": field[5], "subfields": subfields}

    return {"leader": LEADER, "fields": [{field[:3]: content(field)} for field in fields]}


MARC_SYNTAXES = {
    "JAPAN/MARC": marc_lines("{number:09} {tag}   {data}", "{number:09} {tag}{indicators}{data}", " |{} {}"),
    "Aleph": marc_lines("{number:09} {tag}   L {data}", "{number:09} {tag}{indicators} L {data}", "$${}{}"),
    "tabs": marc_lines("{tag}\t \t{data}", "{tag}{indicators}\t \t{data}", "|{} {} "),
    "dump": marc_lines("{tag} {data}", "{tag} {indicators}{data}", " ${} {}"),
    "tight dump": marc_lines("{tag} {data}", "{tag} {indicators}{data}", "${}{}"),
    "mrk": mrk,
    "JSON array": lambda *records: json.dumps(list(map(json_marc, records)), ensure_ascii=False, indent=1),
    "JSON lines": lambda *records: "\n".join(
        json.dumps(json_marc(one), ensure_ascii=False) for one in records
    ),
    "JSON wrapped": lambda *records: json.dumps(
        {"records": list(map(json_marc, records))}, ensure_ascii=False
    ),
}


def zipped(members, encoding="utf-8"):
    """With its names in an encoding that it does not state."""
    saved = io.BytesIO()
    stand_ins = {name: chr(65 + number) * len(name.encode(encoding)) for number, name in enumerate(members)}
    with zipfile.ZipFile(saved, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name if name.isascii() else stand_ins[name], content)
    content = saved.getvalue()
    for name in (name for name in members if not name.isascii()):
        content = content.replace(stand_ins[name].encode(), name.encode(encoding))
    return content
