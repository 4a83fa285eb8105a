from datetime import UTC, date, datetime

import pytest
from django.utils.safestring import SafeString
from django.utils.translation import gettext_lazy
from rest_framework.exceptions import ErrorDetail
from rest_framework.renderers import JSONRenderer

from shared.web.renderers import JsonRenderer

DATA = {
    "text": ['雨 "a" \\ \n\x01 \u2028\u2029 𠮷 </script>', SafeString("<b>"), ErrorDetail("wrong", "code")],
    "lazy": gettext_lazy("Work"),
    "numbers": (0, -1, 2**63, 0.25, 100.0, True, None),
    "times": [date(2001, 2, 3), *(datetime(2001, 2, 3, 4, 5, 6, each, UTC) for each in (0, 7000))],
    "keys": {1: {}.keys()},
}


@pytest.mark.parametrize("media_type", [None, "application/json", "application/json; indent=2"])
@pytest.mark.parametrize("data", [DATA, [], None])
def test_json_is_written_as_the_framework_writes_it(data, media_type):
    assert JsonRenderer().render(data, media_type) == JSONRenderer().render(data, media_type)
