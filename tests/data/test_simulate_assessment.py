from data.simulate_assessment import write_assessment
from growthdash.runtime.settings import DATA


def test_the_script_reproduces_the_committed_assessment(tmp_path):
    write_assessment(tmp_path)
    name = "simulated_assessment.csv"
    assert (tmp_path / name).read_text() == (DATA / "examples" / name).read_text()
