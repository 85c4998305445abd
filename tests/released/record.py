"""Record what a release offers: its interface, its pickles and its examples.

    PYTHONPATH=tests python -m released.record tests/fixtures/NAME EXAMPLES

Run it once, with that release installed and its examples folder as EXAMPLES. The tests find the new
folder by themselves. Nothing is ever overwritten: a later version must fit the record, not renew it.
"""

import json
import pickle
import shutil
import sys
from pathlib import Path

from released import interface, samples


def as_json(value, indent=""):
    """Mappings are broken into lines only where they are long, so that a diff shows one fact a line."""
    line, inner = json.dumps(value), indent + " "
    if isinstance(value, dict) and len(line) > 100:
        parts = [f"{inner}{json.dumps(key)}: {as_json(each, inner)}" for key, each in value.items()]
        return "{\n" + ",\n".join(parts) + f"\n{indent}}}"
    if isinstance(value, list) and len(line) > 100 and isinstance(value[0], dict | list):
        return "[\n" + ",\n".join(inner + json.dumps(each) for each in value) + f"\n{indent}]"
    return line


def write(path, content):
    path.parent.mkdir(parents=True, exist_ok=True)
    with path.open("xb") as file:
        file.write(content)


def record(folder, examples):
    write(folder / "interface.json", f"{as_json(interface.describe())}\n".encode())
    for name, case in samples.solved():
        write(folder / "pickles" / f"{name}.json", f"{as_json(samples.plain(case))}\n".encode())
        for protocol in 2, pickle.DEFAULT_PROTOCOL:
            write(folder / "pickles" / f"{name}.{protocol}.pickle", pickle.dumps(case, protocol))
    shutil.copytree(examples, folder / "examples", ignore=shutil.ignore_patterns("__pycache__"))


if __name__ == "__main__":
    record(*map(Path, sys.argv[1:]))
