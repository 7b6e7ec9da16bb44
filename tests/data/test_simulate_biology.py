from data.simulate_biology import write_example
from growthdash.runtime.settings import DATA


def test_the_script_reproduces_the_committed_example(tmp_path):
    write_example(tmp_path)
    name = "simulated_biology.csv"
    assert (tmp_path / name).read_text() == (DATA / "examples" / name).read_text()
