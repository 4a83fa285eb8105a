"""What this app adds to the system."""

from django.utils.translation import gettext_lazy as _

from shared.site.system import MenuItem, Task
from we_system.imports import history
from we_system.imports.running import LOCK
from we_system.imports.undoing import undo_from_the_log
from we_system.imports.uploads import work_off_queue

MENU = [MenuItem(_("Import"), "imports", staff_only=True)]
# A task runs under the lock of its name, which is the one that the commands take.
TASKS = [Task(LOCK, 0.5, work_off_queue)]
UNDOERS = {history.ACTION: undo_from_the_log}
