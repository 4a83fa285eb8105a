"""The review queue, as a browser with no JavaScript reads and answers it."""

import pytest
from lxml import html

from shared.changes.models import Change
from shared.changes.undo import undo


class Reviewer:
    def __init__(self, client):
        self.client = client

    def page(self, path="/review"):
        return html.fromstring(self.client.get(path).text)

    def questions(self, path="/review"):
        """Gives the titles that each question shows."""
        titles = ".//li[@data-member]//dd[1] | .//tbody/tr[1]/td"
        sections = self.page(path).xpath("//form//section")
        return [[each.text_content().strip() for each in section.xpath(titles)] for section in sections]

    def answer(self, value, *, together=(), about="", path="/review"):
        """Answers the first question that mentions `about`. `together` has pairs of the numbers on the page."""
        page = self.page(path)
        section = next(each for each in page.xpath("//form//section") if about in each.text_content())
        (form,) = page.xpath("//form[contains(@class, 'review')]")
        members = section.xpath(".//li[@data-member]")
        for earlier, later in together:
            (field,) = members[later - 1].xpath(".//select | .//input")
            if field.tag == "select":
                field.value = members[earlier - 1].get("data-member")
            else:
                field.checked = True
        (button,) = section.xpath(f".//input[@type='radio'][@value='{value}']")
        posted = [
            *(each for each in form.form_values() if not each[0].startswith("answer-")),
            (button.name, value),
        ]
        fields = {name: [value for other, value in posted if other == name] for name, _value in posted}
        response = self.client.post(path, fields, follow=True)
        assert response.status_code == 200, response.text
        return response

    def undo(self):
        undo(Change.objects.latest("pk"), "cataloguer")


@pytest.fixture
def reviewer(signed_in):
    return Reviewer(signed_in)
