import json
from itertools import product

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import efi
import plantmodel
from plantmodel.cli import main
from plantmodel.studies.growth import experiment, plots, runs
from plantmodel.studies.growth.fits import medians
from plantmodel.studies.growth.page import write_results
from plantmodel.studies.growth.terminal import print_growth
from plantmodel.studies.growth.verdict import verdicts
from small_plants import PETROL, plant

HERE = {"workers": 0, "repeats": 1}


def test_a_grid_has_every_figure_and_one_optimum():
    table = plantmodel.scale("steel", [2, 1], 3, **HERE)
    assert table[["sites", "form"]].to_numpy().tolist() == [[s, form] for s in (1, 2) for form in runs.FORMS]
    assert table[table["form"] != "highs"].notna().all(axis=None)
    assert np.allclose(table["objective"], table.groupby("sites")["objective"].transform("last"), rtol=1e-8)
    q, m = plantmodel.build("steel").lp.matrix.nnz, table["equations"]
    assert np.allclose(table["K"], table["nonzeros"] / (table["sites"] * 3 * q))
    assert np.allclose(table["square_density"] / table["postscript_density"], table["K"] / 2)
    explicit = table["form"] == "explicit"
    assert (table["inverse_nonzeros"] == m**2)[explicit].all()
    assert (table["work_per_iteration"] > m**2)[explicit].all()


def test_an_interrupted_grid_resumes(tmp_path, monkeypatch):
    made = []

    def measure(shared, run):
        made.append(run.periods)
        return runs.measure(shared, run)

    def interrupt(done, total):
        if (done, total) == (2, 3):
            raise KeyboardInterrupt

    monkeypatch.setattr(experiment, "measure", measure)
    monkeypatch.setattr(experiment, "write_results", lambda *_: None)
    settings = {"sites": 1, "periods": [1, 2, 3], "forms": "product", "out": tmp_path, **HERE}
    with pytest.raises(KeyboardInterrupt):
        plantmodel.scale(plant(PETROL), progress=interrupt, **settings)
    assert len(plantmodel.scale(plant(PETROL), seed=0, **settings)) == 3
    assert made == [1, 2, 3]
    plantmodel.scale(plant(PETROL), seed=1, **settings)
    plantmodel.scale(plant(PETROL, sell="item,min,max\npetrol,90,90"), **settings)
    assert made == [1, 2, 3] * 3


def test_runs_that_are_refused_or_cut_short_still_make_a_page(tmp_path, monkeypatch):
    monkeypatch.setattr("efi.inverse.explicit.MOST_GIB", 0)
    refused = plantmodel.scale("steel", 1, 1, forms="explicit", **HERE)
    assert (refused["status"][0], "GiB" in refused["message"][0]) == ("refused", True)
    table = plantmodel.scale("steel", 1, [1, 2], forms="elimination", time_limit=0, out=tmp_path, **HERE)
    assert set(table["status"]) == {"time_limit"}
    assert "Too few sizes were solved" in (tmp_path / "scaling.html").read_text("utf-8")


def made_up(site_factor, period_factor, noise=0.0, form="elimination", sizes=(1, 2, 4, 8)):
    table = pd.DataFrame(product(sizes, sizes), columns=["sites", "periods"])
    law = site_factor ** np.log2(table["sites"]) * period_factor ** np.log2(table["periods"])
    law *= 2 ** np.random.default_rng(0).normal(0, noise, len(table))
    return table.assign(form=form, repeat=1, status="optimal", **dict.fromkeys(runs.FIGURES, law))


def time_growth(table):
    return plantmodel.growth(table).query("figure == 'seconds_per_iteration'").set_index("doubling")


def test_growth_recovers_a_law_and_leaves_out_runs_cut_short():
    table = made_up(2, 3)
    table.loc[15, ["status", "seconds_per_iteration"]] = "time_limit", 1
    fits = time_growth(table)
    assert fits["factor"].to_dict() == pytest.approx({"sites": 2, "periods": 3})
    assert fits[["predicted", "points"]].to_numpy().tolist() == [[2, 15]] * 2


def test_intervals_are_those_of_a_regression_and_repeats_do_not_narrow_them():
    table = made_up(2, 3, noise=0.2).query("sites == 2")
    line = stats.linregress(np.log2(table["periods"]), np.log2(table["seconds_per_iteration"]))
    expected = 2 ** (line.slope + np.array([0, -1, 1]) * stats.t.ppf(0.975, 2) * line.stderr)
    for repeats in 1, 3:
        fits = time_growth(pd.concat([table] * repeats))
        assert fits[["factor", "low", "high"]].to_numpy() == pytest.approx(expected[None])


@pytest.mark.parametrize("figure", ["alpha", "beta", "gamma"])
@pytest.mark.parametrize("failed", [1e-21, 0, -1e-21, -3, 1e21, np.inf])
def test_a_fit_that_failed_is_left_out_of_growth_and_plots(figure, failed):
    table = made_up(2, 3)
    table.loc[0, figure] = failed
    fits = plantmodel.growth(table).query("figure == @figure")
    assert fits["factor"].tolist() == pytest.approx([2, 3]) and set(fits["points"]) == {15}
    for axes in plots.growth_plot(medians(table), plots.CURVE).axes:
        assert 0.1 < axes.get_ylim()[0] < axes.get_ylim()[1] < 1000


def test_a_page_is_made_when_every_fit_failed(tmp_path):
    write_results(made_up(2, 2).assign(message="", alpha=np.inf, beta=1e-21, gamma=0.0), "Works", tmp_path)
    assert "<td>beta</td>" not in (tmp_path / "scaling.html").read_text("utf-8")
    assert (pd.read_csv(tmp_path / "runs.csv")["beta"] > 0).all()


def test_an_interval_too_wide_to_read_is_cut_short(capsys):
    print_growth(made_up(2, 2, noise=8, sizes=(1, 2)), "Works")
    assert "(under 0.01 to over 100)" in " ".join(capsys.readouterr().out.split())


def test_sites_and_periods_that_grow_together_cannot_be_told_apart():
    assert plantmodel.growth(made_up(2, 3).query("sites == periods")).empty


@pytest.mark.parametrize(
    ("table", "outcome", "words"),
    [
        (made_up(2, 2.1, 0.05), "holds", "the paper predicts 2."),
        (made_up(4, 4, 0.05, "explicit"), "holds", "the paper predicts 4."),
        (made_up(1.3, 1.3, 0.05), "lower", "touch only the part"),
        (made_up(3, 3, 0.05), "higher", "tie the copies together"),
        (made_up(3, 2, 0.05), "mixed", "equations up, the time grows by"),
        (made_up(2, 2, 2, sizes=(1, 2)), "undecided", "More sizes"),
    ],
)
def test_the_verdict(table, outcome, words):
    verdict = verdicts(medians(table), plantmodel.growth(table))[0]
    assert verdict.outcome == outcome
    assert words in verdict.text


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"sites": [0, 1]}, "sites must be a list of whole numbers"),
        ({"periods": "1,2"}, "periods must be a list"),
        ({"periods": []}, "periods must be a list"),
        ({"forms": ["dense"]}, "forms must be among elimination"),
        ({"repeats": 0}, "repeats must be"),
        ({"repeats": 10**9}, "the limit is 100,000"),
        ({"time_limit": -1}, "time_limit"),
        ({"network": "star"}, "network must be"),
        ({"sites": 100_000, "periods": 100_000}, "100,000 sites"),
        ({"model": "rolling-mill"}, "4 periods of its own"),
        ({"workers": 2, "scheduler": "somewhere"}, "not both"),
    ],
)
def test_bad_input_is_refused_before_any_run(settings, message, tmp_path):
    with pytest.raises(efi.InputError, match=message):
        plantmodel.scale(**{"model": "steel", "out": tmp_path / "out"} | settings)
    assert not (tmp_path / "out").exists()


def test_the_command(tmp_path, capsys, monkeypatch):
    command = ["scale", "petroleum", "--sites", "1,2", "--periods", "1,2", "--repeats", "1"]
    command += ["--forms", "elimination, explicit", "--out", str(tmp_path)]
    assert main(command) == 0
    assert "8 runs (8 optimal)" in capsys.readouterr().out
    saved = pd.read_csv(tmp_path / "runs.csv")
    monkeypatch.setattr(experiment, "write_results", lambda *_: None)
    assert main([*command, "--json"]) == 0
    assert [run["seconds"] for run in json.loads(capsys.readouterr().out)["runs"]] == pytest.approx(
        saved["seconds"]
    )
    assert (tmp_path / "scaling.html").read_text("utf-8").count("<svg") == 4
    assert main(["scale", "steel", "--sites", "1;2"]) == 2
    assert "--sites takes whole numbers" in capsys.readouterr().err
