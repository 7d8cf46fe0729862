import nbclient
import nbformat
from conftest import ROOT


def test_the_notebook_runs_and_draws_its_progress_and_its_figures(tmp_path, monkeypatch):
    monkeypatch.setenv("PYTHONPATH", str(ROOT / "src/python"))
    notebook = nbformat.read(ROOT / "docs/examples/structure-factor.ipynb", as_version=4)

    # The notebook itself asserts that its structure factor agrees with the run.
    nbclient.execute(notebook, cwd=str(tmp_path), timeout=600, startup_timeout=240)

    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    shown = [output.get("data", {}) for output in outputs]
    assert any('<progress value="1.0"' in data.get("text/html", "") for data in shown)
    assert sum("image/png" in data for data in shown) == 2
    assert not any("error may be too small" in output.get("text", "") for output in outputs)
    assert (tmp_path / "structure-factor.pdf").read_bytes().startswith(b"%PDF")
