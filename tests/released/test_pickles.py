"""What a release pickled opens whole, and can be worked with."""

import dataclasses
import json
import pickle
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

import efi
from released.samples import plain

PICKLES = sorted((Path(__file__).parents[1] / "fixtures").glob("*/pickles/*.pickle"))


def stored(path):
    return json.loads(path.with_suffix("").with_suffix(".json").read_text("utf-8"))


def status_of(path):
    return stored(path)["solution"]["fields"]["status"]["member"]


def cases(*statuses):
    paths = [path for path in PICKLES if not statuses or status_of(path) in statuses]
    assert paths
    return pytest.mark.parametrize("path", paths, ids=lambda path: f"{path.parents[1].name}-{path.stem}")


def opened(path):
    case = pickle.loads(path.read_bytes())
    return case["lp"], case["solution"], case["basis"]


def solve(lp, **keywords):
    return efi.solve(lp, relax_integrality=True, **keywords)


def assert_whole(thing, values):
    if not (isinstance(values, dict) and "fields" in values):
        assert plain(thing) == values
        return
    for name, value in values["fields"].items():
        assert_whole(getattr(thing, name), value)
    for field in dataclasses.fields(thing):
        if field.name not in values["fields"]:  # added since
            factory = field.default_factory
            default = field.default if factory is dataclasses.MISSING else factory()
            if default is dataclasses.MISSING:  # the constructor makes it
                default = getattr(thing.replace(**{field.name: None}), field.name)
            assert plain(getattr(thing, field.name)) == plain(default), field.name
    assert type(thing).__name__ in repr(thing)


@cases()
def test_every_field_is_as_it_was(path):
    case = pickle.loads(path.read_bytes())
    for each in case, pickle.loads(pickle.dumps(case)):
        for name, values in stored(path).items():
            assert_whole(each[name], values)


@cases()
def test_the_objects_are_of_the_public_classes(path):
    lp, solution, basis = opened(path)
    assert (type(lp), type(solution)) == (efi.LinearProgram, efi.Solution)
    assert solution.status is efi.Status[status_of(path)]
    assert basis is None or (type(basis), basis) == (efi.Basis, efi.Basis(basis.col_status, basis.row_status))
    assert plain(lp.replace()) == plain(lp) and plain(dataclasses.replace(solution)) == plain(solution)


def test_a_wrong_or_missing_field_is_caught():
    solution = efi.Solution(efi.Status.optimal, x=np.ones(1), message="seen")
    fields = plain(solution)["fields"]
    assert_whole(solution, {"fields": fields})
    with pytest.raises(AssertionError):
        assert_whole(solution, {"fields": fields | {"x": {"float64": [2.0]}}})
    del fields["message"]
    with pytest.raises(AssertionError, match="message"):
        assert_whole(solution, {"fields": fields})


@cases("optimal", "infeasible", "unbounded")
def test_a_verdict_verifies_and_is_reached_again(path):
    lp, solution, basis = opened(path)
    assert efi.verify(lp, solution).failures == ()
    for again in solve(lp), solve(lp, basis=basis):
        assert (again.status, again.objective) == (solution.status, pytest.approx(solution.objective))


@cases("optimal")
def test_an_optimum_starts_a_solve_and_has_ranges(path):
    lp, solution, basis = opened(path)
    warm = solve(lp, basis=basis)
    assert (warm.iterations, warm.basis) == (0, basis)
    assert warm.x == pytest.approx(solution.x) and warm.duals == pytest.approx(solution.duals)
    old, new = efi.ranging(lp, solution), efi.ranging(lp.replace(), warm)
    for name in "cost", "rhs", "bound":
        assert getattr(old, name) == pytest.approx(getattr(new, name))
    assert (old.cost[:, 0] <= lp.cost).all() and (lp.cost <= old.cost[:, 1]).all()


@cases("optimal")
def test_the_arrays_of_an_lp_can_still_be_edited(path):
    lp, solution, _ = opened(path)
    lp.cost[:] *= 2
    assert solve(lp).objective - lp.offset == pytest.approx(2 * (solution.objective - lp.offset))


@cases("infeasible")
def test_an_infeasible_lp_has_its_conflict(path):
    found = efi.conflict(opened(path)[0])
    assert found.irreducible and found.rows == ((1, "upper"),)
    assert found.columns == ((0, "lower"), (1, "lower"), (2, "lower"))


@cases("iteration_limit", "time_limit")
def test_a_stopped_solve_goes_on(path):
    lp, solution, basis = opened(path)
    finished = solve(lp, basis=basis)
    assert finished.status == "optimal" and efi.verify(lp, finished)
    assert not efi.verify(lp, solution)


def test_other_objects_that_the_first_release_pickled_still_open():
    path = Path(__file__).parents[1] / "fixtures" / "format1" / "objects.pickle"
    things = pickle.loads(path.read_bytes())
    again = things["solver"].solve(things["lp"], things["options"], blocks=things["blocks"])
    assert (again.objective, again.iterations, things["solver"].options.method) == (36, 0, "primal")
    assert things["agenda"].nnz == 4 and things["factorization"].solve([5, 5]) == pytest.approx([1, 1])
    assert things["curve"].alpha == 100 and things["ranging"].cost[0] == pytest.approx([4, 8])
    assert things["conflict"].irreducible and things["relaxation"].total > 0 and things["verification"]
    assert things["pyomo solver"].config.time_limit == 7 and things["legacy solver"].available()
    assert list(things["pyomo results"].solution_loader.get_duals().values()) == [2]


@pytest.mark.parametrize("name", ["solved.pickle", "objects.pickle"])
def test_a_pickle_opens_before_anything_is_imported(name):
    path = Path(__file__).parents[1] / "fixtures" / "format1" / name
    script = "import pickle, sys; pickle.load(open(sys.argv[1], 'rb'))"
    assert subprocess.run([sys.executable, "-c", script, path]).returncode == 0
