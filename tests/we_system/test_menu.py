from django.utils import translation

from we_system.system import SYSTEM


def test_in_japanese_the_inbox_and_the_review_queue_have_a_name_each():
    with translation.override("ja"):
        inbox, queue = (
            str(item.label) for route in ("findings", "review") for item in SYSTEM.menu if item.route == route
        )
        for message in ("Put back in the queue", "“%(title)s” is back in the queue."):
            assert queue in translation.gettext(message) and inbox not in translation.gettext(message)
