"""The best harvest from Python. It needs pandas, and leslie-harvest on the path."""

from __future__ import annotations

import json
import shutil
import subprocess
import tempfile
import warnings
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

Json = dict[str, Any]


def run_solve(models: list[Json], *flags: str) -> str:
    """Runs `leslie-harvest solve` on a file with a model on each line, and returns its output."""
    command = shutil.which("leslie-harvest")
    if command is None:
        raise RuntimeError("leslie-harvest is not on the path. Install it with npm's --global.")
    # Arrays, columns and NumPy's numbers all have tolist().
    lines = [json.dumps(model, default=lambda array: array.tolist()) for model in models]
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "model.json")
        file.write_text("\n".join(lines))
        done = subprocess.run(
            [command, "solve", *flags, str(file)], capture_output=True, encoding="utf-8"
        )
    if not done.stdout:
        raise RuntimeError(done.stderr)
    if done.returncode != 0:
        warnings.warn(done.stderr, stacklevel=3)
    return done.stdout


def best_harvest(model: Json) -> Json:
    """Gives the yield, its status, the warnings, the harvest as a table, and the best rule."""
    answer = json.loads(run_solve([model], "--json", "--rules"))
    texts = [warning["text"] for warning in answer["warnings"]]
    for text in texts:
        warnings.warn(text, stacklevel=2)
    by_group = {
        "group": answer["groups"],
        "class": answer.get("labels", answer["ages"]),
        "harvest": answer["harvest"],
        "stock": answer["stock"],
    }
    harvest = pd.DataFrame(by_group).explode(["class", "harvest", "stock"], ignore_index=True)
    # If minimum ages yield the same to within the search's accuracy, the last one is the best.
    most = max(rule["yield"] for rule in answer["rules"])
    return {
        "yield": answer["objective"],
        "status": answer["status"],
        "warnings": texts,
        "harvest": harvest.astype({"harvest": float, "stock": float}),
        "rule": [rule for rule in answer["rules"] if rule["yield"] >= most * (1 - 2e-11)][-1],
    }


def best_yields(models: list[Json]) -> pd.DataFrame:
    """Solves models in one process. A model that is refused gets its error, and no yield."""
    answers = [json.loads(line) for line in run_solve(models, "--batch").rstrip().split("\n")]
    if len(answers) != len(models):
        raise RuntimeError(f"Only {len(answers)} of {len(models)} models were answered.")
    table = pd.DataFrame(answers, columns=["objective", "status", "error"])
    table["warnings"] = [" ".join(w["text"] for w in a.get("warnings", [])) for a in answers]
    return table.rename(columns={"objective": "yield"})


# From a data frame. The survival of the last age is that of a plus group, or else 0.
life_table = pd.DataFrame(
    {
        "age": [1, 2, 3, 4],
        "survival": [0.5, 0.6, 0.7, 0],
        "fecundity": [0, 1, 3, 5],
        "weight": [0.2, 0.6, 1.2, 1.8],
    }
)


def table_model(table: pd.DataFrame, capacity: float) -> Json:
    group = {
        "firstAge": table["age"].iloc[0],
        "survival": table["survival"].iloc[:-1],
        "plusGroupSurvival": table["survival"].iloc[-1],
        "fecundity": table["fecundity"],
        "value": table["weight"],
        "recruitment": {"type": "beverton-holt", "slope": 1, "capacity": capacity},
    }
    return {"groups": [group]}


result = best_harvest(table_model(life_table, capacity=1000))
print(f"Yield {result['yield']:.4f}, {result['status']}")
print(f"Best rule: take {result['rule']['rate']:.3f} from age {result['rule']['label']} on")
print(result["harvest"])

# From a matrix. Column j of mat_u says where the survivors of stage j go.
mat_u = np.array([[0.1, 0, 0], [0.4, 0.5, 0.1], [0, 0.3, 0.8]])
plant = {
    "labels": ["seedling", "small", "large"],
    "transitions": mat_u,
    "fecundity": [0, 0.5, 4],
    "value": [0, 1, 3],
    "maxHarvestRate": 0.3,
    "recruitment": {"type": "beverton-holt", "slope": 1, "capacity": 500},
}
result = best_harvest({"groups": [plant]})
print(f"Yield {result['yield']:.4f}, {result['status']}")
print(result["harvest"])

# A batch of draws, here of the capacity. Put your posterior's in their place.
draws = np.linspace(800, 1400, 200)
yields = best_yields([table_model(life_table, capacity) for capacity in draws])
print(f"{sum(yields['status'] == 'certified')} certified, mean yield {yields['yield'].mean():.4f}")
