"""A page's form, as a browser without JavaScript holds it."""

from lxml import html


class Form:
    """It keeps what it was loaded with, so sending it twice is a double click."""

    def __init__(self, client, path, response=None, number=0):
        self.client, self.path = client, path
        page = html.fromstring((response or client.get(path)).text)
        form = page.xpath("//main//form[@method='post'][not(parent::*[@role])][not(ancestor::article)]")[
            number
        ]
        self.action, self.fields = form.action or path, {}
        for name, value in form.form_values():
            if "__prefix__" not in name:
                self.fields.setdefault(name, []).append(value)

    def send(self, follow=False, **changes):
        """`a__b` stands for the field `a-b`."""
        changed = {name.replace("__", "-"): value for name, value in changes.items()}
        return self.client.post(self.action, self.fields | changed, follow=follow)

    def returned(self, **changes):
        """Sends it, and gives the form on the page that refuses it."""
        response = self.send(**changes)
        form = Form(self.client, self.path, response)
        form.text = response.text
        return form
