"""Signals that are sent inside the change in which a person says which books are one Work."""

from django.dispatch import Signal

merging_works = Signal()  # with `editor`, `work` and `into`, before the merge
works_split = Signal()  # with `editor`, `work` and `others`, once those have taken books from it
books_moving = Signal()  # with `editor`, `book_ids`, `work` and `into`, before they join a Work that exists
