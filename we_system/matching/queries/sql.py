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
# Those that hold no other Work.
BOOKS = """SELECT x.work_id, m.description FROM catalogue_expression x
    JOIN catalogue_embodiment e ON e.expression_id = x.id JOIN catalogue_manifestation m ON m.id = e.manifestation_id
    WHERE x.work_id IN ({}) AND x.status = 'active' AND NOT EXISTS (
        SELECT 1 FROM catalogue_embodiment other JOIN catalogue_expression ox ON ox.id = other.expression_id
        WHERE other.manifestation_id = m.id AND ox.work_id <> x.work_id) ORDER BY m.id"""
PARTS = """SELECT r.work_id, w.title FROM catalogue_workrelation r JOIN catalogue_work w ON w.id = r.target_id
    WHERE r.work_id IN ({}) AND r.type = 'has_part'"""
