"""What this app adds to the system."""

from django.utils.translation import gettext_lazy as _

from shared.site.system import MenuItem, Task

MENU = [MenuItem(_("Review"), "review", staff_only=True)]
TASKS: list[Task] = []
