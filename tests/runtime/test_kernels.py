import os
import subprocess
import sys

import pytest

from growthdash.pages._registry import PAGES
from growthdash.runtime import _compiler, kernels, settings

_SCRIPT = """
from growthdash.core.population import model, rates
from growthdash.runtime import kernels
print(kernels.mending(lambda: rates.feeding_level(1.0, model.Model().constants())))
"""


def run_kernel(home, script=_SCRIPT):
    environment = os.environ | {"GROWTHDASH_HOME": str(home)}
    environment.pop("NUMBA_CACHE_DIR", None)
    words = [sys.executable, "-B", "-c", script]
    done = subprocess.run(words, env=environment, check=True, capture_output=True, text=True)
    assert 0 < float(done.stdout) < 1
    return done.stderr


@pytest.mark.slow
@pytest.mark.parametrize("damaged", ["nbi", "nbc"])
def test_kernels_are_kept_under_a_hash_of_the_science_and_mended(tmp_path, damaged):
    assert run_kernel(tmp_path) == ""
    folder = tmp_path / "kernels" / settings.source_hash("core")
    (file,) = folder.rglob(f"*feeding_level*.{damaged}")
    file.write_bytes(file.read_bytes()[: file.stat().st_size // 2])
    assert "damaged" in run_kernel(tmp_path)


def test_an_unwritable_folder_only_costs_time(tmp_path):
    (tmp_path / "file").touch()
    assert "cannot write" in run_kernel(tmp_path / "file" / "home")


@pytest.mark.slow
@pytest.mark.skipif(sys.platform == "win32", reason="Windows cannot limit the size of files")
@pytest.mark.parametrize("first", ["import numba", ""])
def test_a_full_disk_only_costs_time(tmp_path, first):
    script = f"""
import resource
from growthdash.runtime import kernels
resource.setrlimit(resource.RLIMIT_FSIZE, (100, 100))
{first}
def work():
    from growthdash.core.population import model, rates
    return rates.feeding_level(1.0, model.Model().constants())
print(kernels.mending(work))
"""
    said = run_kernel(tmp_path, script).splitlines()
    assert len(said) <= 1 and all("cannot save its compiled kernels" in line for line in said)
    assert not list(tmp_path.rglob("*.nbc"))


def test_old_folders_of_kernels_do_not_pile_up(tmp_path, monkeypatch):
    for age, name in enumerate(["latest", "older", "oldest"]):
        (tmp_path / "kernels" / name).mkdir(parents=True)
        os.utime(tmp_path / "kernels" / name, (1e9 - age, 1e9 - age))
    monkeypatch.setenv("GROWTHDASH_HOME", str(tmp_path))
    monkeypatch.setenv("NUMBA_CACHE_DIR", "")
    kernels.choose_folder()
    left = {folder.name for folder in (tmp_path / "kernels").iterdir()}
    assert left == {"latest", settings.source_hash("core")}


def test_kernels_count_as_compiled_only_for_the_same_tools_and_processor(tmp_path, monkeypatch):
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path))
    assert not kernels._all_compiled()
    kernels._mark_compiled()
    assert kernels._all_compiled()
    monkeypatch.setattr("llvmlite.binding.get_host_cpu_name", lambda: "another")
    monkeypatch.setattr(kernels, "_toolchain", kernels._toolchain.__wrapped__)
    assert not kernels._all_compiled()


@pytest.mark.slow
def test_the_compiling_process_names_each_page_when_it_is_done(monkeypatch):
    monkeypatch.setattr(kernels, "_all_compiled", lambda: False)
    assert list(_compiler.follow()) == ["/dynamics", *(page.path for page in PAGES)]


def test_the_compiling_process_ends_with_the_server():
    words = [sys.executable, "-m", "growthdash._compile"]
    ended = subprocess.run(words, stdin=subprocess.DEVNULL, capture_output=True, check=False)
    assert (ended.returncode, ended.stdout) == (1, b"")
