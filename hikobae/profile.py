"""`hikobae profile`: lists, writes out and compares application profiles."""

import argparse

from hikobae.validate import PROFILE_HELP, add_language_argument
from mi_hub_stub.profiles import built_in, loading
from mi_hub_stub.profiles.chapters import chapters
from mi_hub_stub.profiles.formats import owl, report
from mi_hub_stub.profiles.iris import PAPER_BASE
from shared.base.instance import checked_base_url


def add_arguments(parser: argparse.ArgumentParser) -> None:
    actions = parser.add_subparsers(dest="action", required=True)
    listing = actions.add_parser("list", help="name the built-in profiles")
    show = actions.add_parser("show", help="write a profile to standard output")
    show.add_argument("profile", metavar="NAME", help=PROFILE_HELP)
    show.add_argument("--format", choices=loading.WRITERS, default="markdown")
    compare = actions.add_parser("compare", help="show how two profiles differ, and whose records suit whom")
    compare.add_argument("profiles", nargs=2, metavar="NAME", help=PROFILE_HELP)
    vocabulary = actions.add_parser("vocabulary", help="write a chapter's OWL vocabulary, in Turtle")
    vocabulary.add_argument("chapter", choices=chapters())
    for action in (listing, show, compare):
        add_language_argument(action)
    for action in (show, vocabulary):
        action.add_argument(
            "--base-url", default=PAPER_BASE, help="of the hub whose IRIs to use. Default: the paper's"
        )


def run(options: argparse.Namespace) -> int:
    if options.action == "list":
        for name in built_in.names():
            print(f"{name:22}{built_in.built_in(name).label.say(options.language)}")
    elif options.action == "compare":
        one, other = map(loading.load, options.profiles)
        print("\n".join(report.comparison(one, other, options.language)))
    elif options.action == "show":
        profile = loading.load(options.profile)
        print(
            loading.write(profile, options.format, checked_base_url(options.base_url), options.language),
            end="",
        )
    else:
        print(owl.write(chapters()[options.chapter], checked_base_url(options.base_url), "turtle"), end="")
    return 0
