"""`{% kept a b %}…{% endkept %}`: a part of a page that is the same for all visitors who are not signed in.

It may depend on the data, on the language and on the values that are named, and on nothing else.
"""

from typing import Any

from django import template

from shared.changes.version import kept_until_a_change

register = template.Library()


class _Kept(template.Node):
    def __init__(self, nodelist: template.NodeList, values: list[Any]) -> None:
        self.nodelist, self.values = nodelist, values
        self._place_for = kept_until_a_change(lambda *_values: [])

    def render(self, context: template.Context) -> str:
        place = self._place_for(context["LANGUAGE_CODE"], *(each.resolve(context) for each in self.values))
        if not place:
            place.append(self.nodelist.render(context))
        return place[0]


@register.tag
def kept(parser: Any, token: Any) -> template.Node:
    nodelist = parser.parse(("endkept",))
    parser.delete_first_token()
    return _Kept(nodelist, [parser.compile_filter(each) for each in token.split_contents()[1:]])
