"""Small records in each format. A MARC field is written as `245 10$aTitle`."""

import io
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
