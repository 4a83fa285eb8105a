from typing import Any

from django.db import migrations

from shared.base import text


def add_keys(apps: Any, schema_editor: Any) -> None:
    """An Agent is looked up by its folded names, and more kanji are folded now."""
    key_model = apps.get_model("catalogue", "AgentKey")
    present = set(key_model.objects.values_list("agent_id", "key"))
    agents = apps.get_model("catalogue", "Agent").objects.filter(status="active")
    wanted = {
        (pk, (text.key(each) or each)[:200])
        for pk, name, variants in agents.values_list("pk", "name", "variant_names").iterator()
        for each in (name, *variants)
    }
    key_model.objects.bulk_create((key_model(agent_id=pk, key=key) for pk, key in wanted - present), 500)


class Migration(migrations.Migration):
    dependencies = [("catalogue", "0002_listings")]
    operations = [migrations.RunPython(add_keys, migrations.RunPython.noop)]
