from django import template

from shared.web.notices import without_options

register = template.Library()
register.filter(without_options)
