"""A small reply in the shape of each hub's. The books are invented."""

_SPACES = """xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:dc="http://purl.org/dc/elements/1.1/"
  xmlns:dcterms="http://purl.org/dc/terms/" xmlns:foaf="http://xmlns.com/foaf/0.1/" xmlns:prism="urn:prism"
  xmlns:cinii="urn:cinii" xmlns:dcndl="http://ndl.go.jp/dcndl/terms/" xmlns:os="urn:opensearch"
  xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" """


def sru(*records, diagnostics=""):
    listed = "".join(f"<record><recordData>{record}</recordData></record>" for record in records)
    return f"""<searchRetrieveResponse xmlns="http://www.loc.gov/zing/srw/">
      <numberOfRecords>{len(records)}</numberOfRecords><records>{listed}</records>
      <diagnostics>{diagnostics}</diagnostics></searchRetrieveResponse>"""


CINII_BOOK = f"""<rdf:RDF {_SPACES}>
  <rdf:Description rdf:about="https://ci.nii.ac.jp/ncid/BB00000011#entity">
    <dc:title>川の話</dc:title><dc:title xml:lang="ja-hrkt">カワ ノ ハナシ</dc:title>
    <dc:creator>A. リバー著 ; 山川花子訳</dc:creator><dc:publisher>水辺書房</dc:publisher>
    <dc:language>jpn</dc:language><prism:publicationDate>2013.8</prism:publicationDate>
    <dcterms:extent>120p</dcterms:extent><cinii:size>21cm</cinii:size><dc:subject>NDC9:517</dc:subject>
    <dcterms:hasPart rdf:resource="urn:isbn:9784000000000"/>
  </rdf:Description>
  <rdf:Description rdf:about="https://ci.nii.ac.jp/ncid/BB00000011#entity">
    <foaf:maker><foaf:Person><foaf:name>River, Ann</foaf:name></foaf:Person></foaf:maker>
    <foaf:maker><foaf:Person><foaf:name>山川, 花子</foaf:name></foaf:Person></foaf:maker>
  </rdf:Description></rdf:RDF>"""
CINII_REFUSAL = "<error><reason>Forbidden</reason><detail>an application id is needed</detail></error>"
CINII_RESEARCH_SEARCH = f"""<rdf:RDF xmlns="http://purl.org/rss/1.0/" {_SPACES}>
  <channel><os:totalResults>31</os:totalResults></channel>
  <item rdf:about="https://cir.nii.ac.jp/crid/1130000000000000001"><title>川の話</title>
    <dc:creator>River, Ann, 1950-</dc:creator>
    <dc:identifier rdf:datatype="cir:NCID">BB00000011</dc:identifier></item></rdf:RDF>"""
CINII_RESEARCH_NOTHING = f"""<rdf:RDF xmlns="http://purl.org/rss/1.0/" {_SPACES}>
  <channel><os:totalResults>0</os:totalResults></channel></rdf:RDF>"""
CINII_RESEARCH_BOOK = f"""<rdf:RDF xmlns="https://cir.nii.ac.jp/schema/1.0/" {_SPACES}>
  <rdf:Description rdf:about="https://cir.nii.ac.jp/crid/1130000000000000001"><dc:title>川の話</dc:title>
    <productIdentifier><identifier rdf:datatype="https://cir.nii.ac.jp/schema/1.0/NCID">BB00000011</identifier>
    </productIdentifier></rdf:Description></rdf:RDF>"""
NDL_RECORD = sru(f"""<rdf:RDF {_SPACES}>
  <dcndl:BibResource rdf:about="https://ndlsearch.ndl.go.jp/books/R100000002-I000000000011#material">
    <dcterms:identifier rdf:datatype="http://ndl.go.jp/dcndl/terms/JPNO">20000011</dcterms:identifier>
    <dcterms:title>川の話</dcterms:title><dc:creator>Ann River 著</dc:creator><dc:creator>山川花子 訳</dc:creator>
    <dcterms:creator><foaf:Agent><foaf:name>River, Ann</foaf:name></foaf:Agent></dcterms:creator>
    <dcterms:creator><foaf:Agent><foaf:name>山川, 花子</foaf:name></foaf:Agent></dcterms:creator>
    <dcterms:description>原タイトル: River tales</dcterms:description>
    <dcndl:originalLanguage>eng</dcndl:originalLanguage>
    <dcterms:subject rdf:resource="http://id.ndl.go.jp/class/ndc9/517"/>
  </dcndl:BibResource></rdf:RDF>""")
NDL_SEARCH = f"""<rss {_SPACES}><channel><os:totalResults>900</os:totalResults><item>
  <link>https://ndlsearch.ndl.go.jp/books/R100000002-I000000000012</link><dc:title>山の話</dc:title>
  <dcndl:volume>下</dcndl:volume><dc:identifier xsi:type="dcndl:ISBN">978-4-00-000000-0</dc:identifier>
  </item></channel></rss>"""
LOC_RECORD = sru("""<mods xmlns="http://www.loc.gov/mods/v3">
  <titleInfo><title>River tales</title><subTitle>a reader</subTitle></titleInfo>
  <name type="personal" usage="primary"><namePart>River, Ann</namePart></name>
  <identifier type="isbn">9784000000000</identifier><identifier type="lccn">2007000011</identifier></mods>""")
OPEN_LIBRARY_EDITION = {"key": "/books/OL2M", "title": "River tales", "authors": [{"key": "/authors/OL1A"}]}
