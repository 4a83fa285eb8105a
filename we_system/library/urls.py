from django.urls import path

from we_system.library.pages import downloads, owner, upkeep

urlpatterns = [
    path("setup", owner.setup, name="setup"),
    path("reset-password", owner.reset_password, name="reset-password"),
    path("library", upkeep.upkeep, name="library"),
    path("library/welcome", upkeep.welcome, name="welcome"),
    path("library/settings", upkeep.change, name="library-settings"),
    path("library/backups/<str:name>", downloads.backup, name="library-backup"),
    path("library/enriched", downloads.enriched, name="enriched"),
    path("library/works.csv", downloads.work_list, name="work-list"),
]
