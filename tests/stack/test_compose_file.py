"""What can be known of docker-compose.yml without a Docker engine."""

import re
import secrets

import pytest
import requests
import yaml

from shared.base.instance import PACKAGES, SETTINGS
from tests.stack.installing import ROOT
from tests.support.servers import hikobae

TEXT = (ROOT / "docker-compose.yml").read_text()
SERVICES = yaml.safe_load(TEXT)["services"]
VARIABLE = re.compile(r"\$\{(\w+)(.*?)\}")


def test_no_secret_has_a_default():
    example = dict(re.findall(r"^(\w+)=(.*)", (ROOT / "deploy/env.example").read_text(), re.MULTILINE))
    assert example == {name: "" for name, _fallback in VARIABLE.findall(TEXT)}
    assert {fallback for _name, fallback in VARIABLE.findall(TEXT)} == {":?set it in .env", ":-"}
    for service in SERVICES.values():
        for name, value in service.get("environment", {}).items():
            assert VARIABLE.search(value) or not re.search("PASSWORD|SECRET|DATABASE_URL", name)


def test_versions_are_pinned_and_solr_is_the_one_that_is_tested():
    dockerfiles = "".join(path.read_text() for path in (ROOT / "deploy").rglob("Dockerfile"))
    images = re.findall(r"(?:image:|FROM) (\S+)", TEXT + dockerfiles)
    assert len(images) == 5
    assert [image for image in images if not re.search(r":\d+\.\d+", image)] == []
    tested = re.findall(r"<version>(9\..*)<", (ROOT / "tests/stack/solr_launcher/pom.xml").read_text())
    assert {f"solr:{version}" for version in tested} == {SERVICES["solr"]["image"]}


def test_every_server_is_checked_keeps_its_data_and_is_published_on_loopback_only():
    for name, service in SERVICES.items():
        assert "healthcheck" in service or name == "solr-collections"
        assert all(port.startswith("127.0.0.1:") for port in service.get("ports", []))
        mounted = [volume.partition(":")[0] for volume in service["volumes"]]
        assert all((ROOT / source).exists() for source in mounted if source.startswith("./"))
        assert name in mounted or name not in ("postgres", "solr", "fuseki")


@pytest.mark.parametrize("kind", PACKAGES)
def test_a_system_runs_from_its_environment_alone(servers, tmp_path, kind):
    def value(variable):
        return "https://library.example" if variable[1].endswith("URL") else secrets.token_hex(32)

    given = {name: VARIABLE.sub(value, text) for name, text in SERVICES[kind]["environment"].items()}
    assert given.keys() <= SETTINGS.keys()
    server = servers.system(kind, empty=True)
    server.env, server.folder = given | server.env, tmp_path
    hikobae("check", "--deploy", "--fail-level=DEBUG", env=server.env | {"HIKOBAE_INSTANCE": tmp_path})
    assert requests.get(f"{server.start().url}/health").json()["system"] == kind
    assert list(tmp_path.iterdir()) == []
