"""Result folders: whole or not at all, and never over other people's files."""

import errno
import json
import shutil
from pathlib import Path

import pytest
from support import DATA

from flankfem.pipeline import geometry, load_case, run, view_data


def contents(folder):
    return {p: p.read_bytes() for p in Path(folder).rglob("*") if p.is_file() and ".flankfem" not in p.parts}


@pytest.mark.parametrize("name", ["result.json", "report.html", "path.csv", "manifest.json", "pair.png"])
def test_a_foreign_file_is_never_replaced(cli, name):
    Path("r").mkdir()
    (Path("r") / name).write_text("mine")
    done = cli("geometry", "involute", "--out", "r")
    assert (done.status, name in done.err, contents("r")) == (2, True, {Path("r") / name: b"mine"})


def test_a_new_result_replaces_ours_and_keeps_the_rest(cli):
    run("involute", out="r", report=False)
    Path("r/notes.txt").write_text("mine")
    geometry("involute", out="r", report=False)
    kept = {"notes.txt", "path.csv", "result.json", "manifest.json", "case-as-run.toml"}
    assert {path.name for path in contents("r")} == kept
    Path("r/path.csv").write_text("edited")
    assert cli("geometry", "fzg-c", "--out", "r", "--no-report").status == 2
    assert Path("r/path.csv").read_text() == "edited"


def test_a_full_disk_leaves_the_old_result(cli, monkeypatch):
    geometry("involute", out="r", report=False)
    before = contents("r")

    def full(*_):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr("flankfem.pipeline.result.write_csv", full)
    done = cli("geometry", "fzg-c", "--out", "r")
    assert (done.status, "No space left" in done.err, contents("r")) == (1, True, before)


def test_a_folder_repeats_its_run_without_the_original_files():
    shutil.copytree(DATA / "outlines", "given")
    first = run("given/cc-12-17.toml", out="r", report=False)
    shutil.rmtree("given")
    assert run("r/case-as-run.toml").document == first.document


def newer(folder):
    (folder / "result.json").write_text(json.dumps({"format": 99}))


@pytest.mark.parametrize(
    ("damage", "message"),
    [
        (shutil.rmtree, "is not a folder"),
        (lambda folder: (folder / "result.json").write_text('{"form'), "half-written"),
        (lambda folder: (folder / "fields" / "B-wheel.vtu").write_text("<VTK"), "B-wheel.vtu"),
        (lambda folder: (shutil.rmtree(folder), folder.mkdir()), "not a flankfem result"),
        (newer, "format 99"),
    ],
)
def test_view_refuses_a_folder_that_is_not_whole(cli, run_folder, damage, message):
    damage(Path(shutil.copytree(run_folder, "r")))
    done = cli("view", "r", "--screenshot", "s.png")
    assert (done.status, message in done.err) == (2, True)


def test_a_folder_of_format_1_opens():
    folder = DATA / "format-1"
    stored = json.loads((folder / "result.json").read_text())["positions"]["B"]["fem"]["pinion"]["von_mises_mpa"]
    assert view_data(folder)["pinion"]["von_mises_mpa"].max() == pytest.approx(stored, rel=0.02)
    assert run(load_case(folder))["positions"]["B"]["fem"]["pinion"]["von_mises_mpa"] == pytest.approx(stored, rel=0.02)
