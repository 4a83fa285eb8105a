"""Correcting a series, which is done on its Works, so that history and undo follow."""

from collections.abc import Mapping

from shared.biblio.records.series import name_and_number
from shared.changes.editing import Editor
from we_system.catalogue.models import SeriesStatement, Work
from we_system.catalogue.models.works import SERIES_CORRECTIONS
from we_system.catalogue.services.attributes import save


def set_numbers(editor: Editor, title: str, numbers: Mapping[int, str]) -> None:
    """Puts each Work in the series under its number, which may be empty, or SeriesStatement.TAKEN_OUT."""
    key = SeriesStatement.key_of(title)
    for pk, number in numbers.items():
        work = Work.find(pk=pk)
        others = [
            each
            for each in getattr(work, SERIES_CORRECTIONS)
            if SeriesStatement.key_of(name_and_number(each)[0]) != key
        ]
        # The semicolon stays even with no number, so that one at the end of the title is not taken for it.
        save(editor, Work, work, {SERIES_CORRECTIONS: [f"{title} ; {number}", *others]})
