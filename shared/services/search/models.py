"""The FTS5 table is a virtual table, so it has a migration and no model."""

from django.db import models


class Entry(models.Model):
    """Says where an entity of a sorted index stands in each order. Like the index, it follows from the log."""

    id = models.BigIntegerField(primary_key=True)  # see EntityIndex.entry_id
    rank = models.IntegerField()  # the lowest comes first
    title = models.BinaryField(db_index=True)  # as bytes, so that every database sorts it alike
    year = models.IntegerField(null=True, db_index=True)
