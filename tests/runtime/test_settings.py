import os
import subprocess
import sys

from growthdash.runtime import settings


def test_kernels_are_kept_under_a_hash_of_the_science(tmp_path):
    environment = os.environ | {"GROWTHDASH_HOME": str(tmp_path)}
    environment.pop("NUMBA_CACHE_DIR", None)
    script = "from growthdash.core.population import model, rates\n"
    script += "rates.feeding_level(1.0, model.Model().constants())"
    subprocess.run([sys.executable, "-c", script], env=environment, check=True)
    assert list((tmp_path / "kernels" / settings.source_hash("core")).rglob("*feeding_level*"))
