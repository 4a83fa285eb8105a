import sys

from tests.support.servers import Server


class BareView(Server):
    """A second `serve` on the folder and the database of a WE system that has a Work."""

    ready_path = "/bare?id=1"

    def __init__(self, of: Server) -> None:
        super().__init__(of.folder)
        self.env = of.env | {
            "HIKOBAE_INSTANCE": str(of.folder),
            "DJANGO_SETTINGS_MODULE": "benchmarks.bare_view.settings",
        }

    def command(self) -> list[object]:
        return [sys.executable, "-m", "django", "serve", "--bind", f"127.0.0.1:{self.port}"]
