"""`hikobae library`: one library's WE system, SC system and SPARQL engine, behind one port."""

from hikobae.library.command import add_arguments, run

__all__ = ["add_arguments", "run"]
