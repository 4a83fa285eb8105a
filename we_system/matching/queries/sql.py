"""What an import reads of every Work in the catalogue, for the matcher. The ORM would slow a month's import."""

WORKS = """SELECT id, id, title, title_reading, variant_titles, form FROM catalogue_work
    WHERE id IN ({}) AND status = 'active'"""
MERGED = """SELECT id, merged_into_id, title, title_reading, variant_titles, form FROM catalogue_work
    WHERE merged_into_id IN ({})"""
CREDITS = """SELECT c.work_id, a.name, c.role, a.reading, a.dates, a.qualifier, a.variant_names, a.authority_uris
    FROM catalogue_workcredit c JOIN catalogue_agent a ON a.id = c.agent_id
    WHERE c.work_id IN ({}) ORDER BY c.position"""
EXPRESSIONS = """SELECT work_id, title, content_type FROM catalogue_expression
    WHERE work_id IN ({}) AND status = 'active' ORDER BY id"""
FIRST_BOOK = """SELECT oldest.work_id, m.description FROM catalogue_manifestation m JOIN (
    SELECT x.work_id, MIN(e.manifestation_id) AS id FROM catalogue_expression x
    JOIN catalogue_embodiment e ON e.expression_id = x.id
    WHERE x.work_id IN ({}) AND x.status = 'active' GROUP BY x.work_id) oldest ON oldest.id = m.id"""
