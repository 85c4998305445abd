"""What efi and plantmodel offer, as plain data, and what a later version has broken of it.

Everything is reached by public names and calls, so modules and unexported classes may move or be renamed.
"""

import dataclasses
import enum
import inspect
import math
import runpy
from collections.abc import Mapping
from contextlib import suppress
from unittest import mock

import numpy as np
import pyomo.environ as pyo
import typer
from pyomo.contrib.solver.common.factory import SolverFactory

import efi
import efi.pyomo
import plantmodel

PACKAGES = efi, efi.pyomo, plantmodel
PROTOCOLS = "__bool__", "__contains__", "__getitem__", "__iter__", "__len__"
SELECTORS = (
    "component equipment flow from item limit name offer period process product quality site to".split()
)
# Frameworks pass these to every Pyomo solver.
FACTORY_KEYWORDS = ["executable", "solver_io", "validate"]
SOLVE_KEYWORDS = """file_determinism io_options keepfiles output_fixed_variable_bounds
    skip_trivial_constraints solnfile solver_io warmstart_file writer_config""".split()
# Plumbing of unexported classes, which has no underscore but which no page offered.
NOT_OFFERED = {
    "pyomo results.solution_loader": {"import_suffixes", "outcome", "suffix_values", "values"},
    "plantmodel.Structure.blocks": {"column_of_entries", "of_entries", "of_matrix", "of_plant", "ordered"},
}


def describe(inherited=False):
    """An entry for each name. `inherited` adds the members that classes have from other libraries."""
    samples = efi_samples() | plant_samples() | pyomo_samples()
    entries = {}
    for package in PACKAGES:
        for name in package.__all__:
            label, thing = f"{package.__name__}.{name}", getattr(package, name)
            if inspect.isclass(thing):
                entries |= of_class(label, thing, samples.pop(label, None), inherited)
                entries[label] |= of_constructor(thing)
            else:
                entries[label] = of_function(thing)
    for label, sample in samples.items():
        if isinstance(sample, Mapping):
            entries[label] = {"is": "mapping", "names": sorted(sample)}
        else:
            entries |= of_class(label, type(sample), sample, inherited)
    for label, names in open_keywords().items():
        if label in entries:
            entries[label]["keywords"] = sorted(names)
    return entries | pyomo_settings() | command_line()


def plain(value):
    """A default as JSON. Of any other object, only that there is one: its class is described apart."""
    if isinstance(value, enum.Enum):
        return plain(value.value)
    if isinstance(value, tuple | list):
        return [plain(each) for each in value]
    if isinstance(value, float) and not math.isfinite(value):
        return repr(value)
    return value if isinstance(value, str | int | float | None) else "<object>"


def of_function(function, skip=0):
    parameters = []
    for position, given in enumerate(list(inspect.signature(function).parameters.values())[skip:]):
        parameter = {"name": given.name, "kind": given.kind.name.lower()}
        if parameter["kind"].startswith("positional"):
            parameter["position"] = position
        if given.default is not given.empty:
            parameter["default"] = plain(given.default)
        parameters.append(parameter)
    return {"is": "function", "parameters": parameters}


def of_constructor(cls):
    if issubclass(cls, enum.Enum) or not inspect.isfunction(cls.__init__):
        return {}
    parameters = of_function(cls.__init__, skip=1)["parameters"]
    if any(each["name"].startswith("_") and is_required(each) for each in parameters):
        return {}  # only the package can make one
    return {"parameters": [each for each in parameters if not each["name"].startswith("_")]}


def is_ours(cls):
    return cls.__module__.split(".")[0] in ("efi", "plantmodel")


def of_class(label, cls, sample=None, inherited=False):
    exported = [getattr(package, name) for package in PACKAGES for name in package.__all__]
    bases = [base for base in cls.__mro__[1:-1] if base in exported or base.__module__ == "builtins"]
    entry = {"is": "class", "bases": [base.__name__ for base in bases]}
    if issubclass(cls, enum.Enum):
        members = {f"{label}.{name}": {"is": "member", "value": cls[name].value} for name in cls.__members__}
        return {label: entry} | members
    names = {name for base in cls.__mro__ if inherited or is_ours(base) for name in vars(base)}
    if all(map(is_ours, cls.__mro__[:-1])) or isinstance(sample, Exception) or inherited:
        names |= set(getattr(sample, "__dict__", ()))
    if dataclasses.is_dataclass(cls):
        entry["fields"] = [field.name for field in dataclasses.fields(cls) if not field.name.startswith("_")]
        names |= set(entry["fields"])
    if hasattr(cls, "_fields"):
        entry["unpacks to"] = list(cls._fields)
    entries = {label: entry}
    for name in sorted(names - NOT_OFFERED.get(label, set())):
        if name in PROTOCOLS:
            entries[f"{label}.{name}"] = {"is": "protocol"}
        elif not name.startswith("_"):
            entries[f"{label}.{name}"] = of_member(cls, name)
    return entries


def of_member(cls, name):
    """Fields, properties and plain attributes are read alike, so one may become another."""
    member = inspect.getattr_static(cls, name, None)
    if isinstance(member, classmethod | staticmethod):
        return of_function(getattr(cls, name)) | {"is": "class method"}
    if callable(member) and inspect.isroutine(member):
        with suppress(ValueError):  # methods of built-in types have no signature
            return of_function(member, skip=1) | {"is": "method"}
    return {"is": "attribute"}


def open_keywords():
    """What each `**keywords` stands for, which a version that spells them out must still take."""
    options = [field.name for field in dataclasses.fields(efi.Options)]
    replication = ["network", "periods_per_year", "seed"]
    config = list(SolverFactory("efi").config)
    return {
        "efi.LinearProgram.replace": [
            each["name"] for each in of_constructor(efi.LinearProgram)["parameters"]
        ],
        "efi.Solver": options,
        "efi.Solver.solve": options,
        "efi.solve": options,
        "efi.pyomo.Efi": ["name", *config],
        "efi.pyomo.Efi.solve": config,
        "efi.pyomo.LegacyEfi": ["name", "options", *config, *FACTORY_KEYWORDS],
        "efi.pyomo.LegacyEfi.solve": SOLVE_KEYWORDS,
        "plantmodel.Plant.replace": list(plantmodel.load("steel").tables),
        "plantmodel.compare": ["cold", "solver", "start", *options],
        "plantmodel.scale": replication,
        "plantmodel.solve": ["basis", "blocks", *options],
        "plantmodel.structure_of": replication,
        "plantmodel.sweep": SELECTORS,
    }


def efi_samples():
    lp = efi.LinearProgram([5, 4], [[1, 1], [2, 1]], None, [8, 12], 0, None, maximize=True)
    ordered, matrix, told = lp.replace(col_lower=[7, 0]), np.array([[2.0, 1], [1, 2]]), []
    solution, form = efi.solve(lp, trace=True), efi.factorize(matrix)
    steel = plantmodel.build(plantmodel.replicate("steel", sites=2, periods=3)).lp
    traced = efi.solve(steel, method="dual", trace=True, callback=told.append)
    curve = efi.CostCurve.fit(traced, "work")
    scipy_style = efi.linprog([-5, -4], A_ub=[[1, 1]], b_ub=[8])
    return {
        "efi.Agenda": efi.Agenda(matrix),
        "efi.Conflict": efi.conflict(ordered),
        "efi.CostCurve": curve,
        "efi.Factorization": form,
        "efi.Factorization.back_solutions[0]": form.back_solutions[0],
        "efi.Factorization.transformations[0]": form.transformations[0],
        "efi.LinearProgram": lp,
        "efi.Options.callback(progress)": told[0],
        "efi.Ranging": efi.ranging(lp, solution),
        "efi.Relaxation": efi.relaxation(ordered),
        "efi.Solution": solution,
        "efi.Solution.residuals": solution.residuals,
        "efi.Solution.statistics": solution.statistics,
        "efi.Solution.statistics.trace": solution.statistics.trace,
        "efi.Solver": efi.Solver(),
        "efi.Verification": efi.verify(lp, solution),
        "efi.linprog()": scipy_style,
        "efi.linprog().ineqlin": scipy_style.ineqlin,
        "efi.plan_reinversions()": efi.plan_reinversions(curve, {50: 1.0}),
    }


def plant_samples():
    plan, found = plantmodel.solve("mexico-steel"), plantmodel.structure_of("mexico-steel")
    try:
        plan.plant.replace(sell={"item": ["steel"], "site": ["nowhere"]})
    except plantmodel.PlantError as error:
        refusal = error
    return {
        "plantmodel.Plan.summary()": plan.summary(),
        "plantmodel.PlantError": refusal,
        "plantmodel.PlantError.problems[0]": refusal.problems[0],
        "plantmodel.Plant.tables[]": plan.plant.tables,
        "plantmodel.Structure.basis": found.basis,
        "plantmodel.Structure.basis.fill[rule]": found.basis.fill["markowitz"],
        "plantmodel.Structure.blocks": found.blocks,
        "plantmodel.Structure.flows": found.flows,
        "plantmodel.Structure.summary()": found.summary(),
    }


def pyomo_model():
    model = pyo.ConcreteModel()
    model.x = pyo.Var(bounds=(0, None))
    model.profit = pyo.Objective(expr=model.x, sense=pyo.maximize)
    model.mill = pyo.Constraint(expr=2 * model.x <= 12)
    return model


def pyomo_samples():
    model, solver = pyomo_model(), pyo.SolverFactory("efi")
    results, legacy = SolverFactory("efi").solve(model), solver.solve(model)
    ranging, proof = solver.ranging(), solver.proof()
    model.order = pyo.Constraint(expr=model.x >= 7)
    solver.solve(model, load_solutions=False)
    conflict, relaxation = solver.conflict(), solver.relaxation()
    return {
        "efi.pyomo.Efi.conflict()": conflict,
        "efi.pyomo.Efi.conflict().constraints[0]": conflict.constraints[0],
        "efi.pyomo.Efi.proof()": proof,
        "efi.pyomo.Efi.ranging()": ranging,
        "efi.pyomo.Efi.relaxation()": relaxation,
        "efi.pyomo.Efi.relaxation().moves[0]": relaxation.moves[0],
        "pyomo results.extra_info": dict(results.extra_info),
        "pyomo results.solution_loader": results.solution_loader,
        "pyomo results.solver.statistics": dict.fromkeys(legacy.solver.statistics.keys()),
    }


def pyomo_settings():
    """The plugin takes these through `**keywords` or a dictionary, so each is tried."""

    def accepted(attempt, values):
        names = []
        for name, value in values.items():
            with suppress(TypeError, ValueError):
                attempt(**{name: value})
                names.append(name)
        return {"is": "mapping", "names": sorted(names)}

    def solve(**keywords):
        pyo.SolverFactory("efi").solve(pyomo_model(), **keywords)

    options = dataclasses.asdict(efi.Options()) | {"threads": 1, "timelimit": 60}
    # An option that is None counts as not given, and would prove nothing.
    options |= {"time_limit": 60, "iteration_limit": 100, "reinversion": 5, "callback": lambda _: False}
    config = SolverFactory("efi").config
    return {
        "pyomo options": accepted(lambda **given: solve(options=given), options),
        "pyomo solve keywords": accepted(solve, dict.fromkeys(SOLVE_KEYWORDS)),
        **{f"pyomo config.{name}": {"is": "setting", "value": plain(config[name])} for name in config},
    }


def command_line():
    """The commands, caught on their way from `python -m plantmodel` to Typer."""
    with mock.patch.object(typer.Typer, "__call__", autospec=True) as call, suppress(SystemExit):
        runpy.run_module("plantmodel", run_name="__main__")
    program = typer.main.get_command(call.call_args.args[0])
    commands = {f"$ plantmodel {name}": command for name, command in program.commands.items()}
    return {label: of_command(command) for label, command in ({"$ plantmodel": program} | commands).items()}


def of_command(command):
    parameters, position = [], 0
    for given in command.params:
        default = {} if given.required else {"default": plain(given.default)}
        if given.param_type_name == "argument":
            name = (given.metavar or given.name).upper()
            parameters.append({"name": name, "kind": "positional_only", "position": position} | default)
            position += 1
        else:
            kind = "flag" if given.is_flag else "repeatable option" if given.multiple else "option"
            parameters += [
                {"name": name, "kind": kind} | default for name in given.opts + given.secondary_opts
            ]
    return {"is": "command", "parameters": parameters}


def is_required(parameter):
    return "default" not in parameter and not parameter["kind"].startswith("var_")


def breaks(released, present):
    """A sentence for each thing that `released` offered and `present` does not."""
    return [
        f"{label}: {fault}"
        for label, old in released.items()
        for fault in (entry_breaks(old, present[label]) if label in present else ["is gone"])
    ]


def entry_breaks(old, new):
    for key in "is", "value", "unpacks to":
        if key in old and old[key] != new.get(key):
            yield f"{key} {new.get(key)!r}, not {old[key]!r}"
    for key in "bases", "fields", "names":
        yield from (
            f"{name} is no longer among its {key}"
            for name in old.get(key, ())
            if name not in new.get(key, ())
        )
    if "parameters" in old:
        yield from call_breaks(old["parameters"], new.get("parameters", []), old.get("keywords", ()))


def call_breaks(old, new, keywords):
    by_name, kinds = {each["name"]: each for each in new}, {each["kind"] for each in new}
    by_position = {each["position"]: each for each in new if "position" in each}
    kept = []
    for was in old:
        name, kind = was["name"], was["kind"]
        if kind == "var_keyword" and keywords and kind not in kinds:
            named = {each["name"] for each in new if "keyword" in each["kind"]}
            yield from (f"{keyword} is gone from **{name}" for keyword in keywords if keyword not in named)
            continue
        if kind.startswith("var_"):
            if kind not in kinds:
                yield f"*{name} is gone"
            continue
        now = by_position.get(was["position"]) if kind == "positional_only" else by_name.get(name)
        if now is None:
            yield f"{name} is gone"
            continue
        kept.append(now)
        if now["kind"] != kind and now["kind"] != "positional_or_keyword":
            yield f"{name} is {now['kind']}, not {kind}"
        elif "position" in was and was["position"] != now["position"]:
            yield f"{name} has moved from position {was['position']} to {now['position']}"
        if "default" in was and "default" not in now:
            yield f"{name} is now required"
        elif "default" in was and was["default"] != now["default"]:
            yield f"{name} defaults to {now['default']!r}, not {was['default']!r}"
    yield from (
        f"{each['name']} is new and required" for each in new if each not in kept and is_required(each)
    )
