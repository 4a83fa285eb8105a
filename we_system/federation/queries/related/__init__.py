"""Other books that a reader of this one may want, each with the path that led there."""
