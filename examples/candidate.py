"""A small solver to audit:  leslie-harvest verify --candidate "python3 examples/candidate.py"

It reads one model a line and prints one answer a line. To audit your own, replace solve().
Its search needs V to be concave, so --curves any shows what the audit does with a wrong solver.
"""

import json
import math
import sys


def recruits(curve, a):
    kind = curve["type"]
    if kind == "power":
        return curve["scale"] * a ** curve["exponent"]
    if "points" in curve:
        path = [[0, 0]] + curve["points"]
        pieces = [f + (g - f) / (y - x) * (a - x) for (x, f), (y, g) in zip(path, path[1:]) if a < y]
        return (pieces + [path[-1][1]])[0]
    if "threshold" in curve:
        z = math.exp(min(curve["exponent"] * math.log(a / curve["threshold"]), 700))
        return (curve["slope"] * a if kind == "shepherd" else curve["capacity"] * z) / (1 + z)
    line = curve["slope"] * a
    if kind == "ricker":
        return line * math.exp(-line / (math.e * curve["capacity"]))
    if kind == "logarithmic":
        return curve["scale"] * math.log1p(line / curve["scale"])
    if kind == "skellam":
        return -curve["capacity"] * math.expm1(-line / curve["capacity"])
    if kind == "hockey-stick":
        return min(line, curve["capacity"])
    return line / (1 + line / curve["capacity"])


def edges(group):
    """What a recruit earns at the first age, and the steps (spawned, earned) along its hull."""
    ages, alive, spawned, hull = len(group["value"]), 1, 0, []
    stasis = group.get("stasis") or [0] * (ages - 1) + [group.get("plusGroupSurvival", 0)]
    for j in range(ages + 1):
        x, y = spawned, group["value"][j] * alive if j < ages else 0
        if not hull or x > hull[-1][0] or y > hull[-1][1]:
            while hull and (x == hull[-1][0] or is_under(hull, x, y)):
                hull.pop()
            hull.append((x, y))
        if j < ages:
            years = alive / (1 - stasis[j])  # spent in this class
            spawned += group["fecundity"][j] * years
            alive = years * group["survival"][j] if j < ages - 1 else 0
    return hull[0][1], [(x - w, y - z) for (w, z), (x, y) in zip(hull, hull[1:])]


def is_under(hull, x, y):
    if len(hull) < 2:
        return False
    (x0, y0), (x1, y1) = hull[-2:]
    return (y - y1) / (x - x1) >= (y1 - y0) / (x1 - x0)


def solve(model):
    groups = model["groups"]
    hulls = [edges(group) for group in groups]
    steps = [(dy / dx, dx, i) for i, (_, own) in enumerate(hulls) for dx, dy in own]
    steps.sort(reverse=True)

    def value(a):
        """V(a): buy the aggregate a where it costs least. None if it cannot be had."""
        f = [recruits(group["recruitment"], a) for group in groups]
        total = sum(start * count for (start, _), count in zip(hulls, f))
        for price, dx, i in steps:
            bought = min(a, dx * f[i])
            total, a = total + price * bought, a - bought
        return total if a <= 0 else None

    low, high = 1e-100, 1e100  # bisect for the unharvested aggregate
    for _ in range(70):
        middle = math.sqrt(low * high)
        low, high = (low, middle) if value(middle) is None else (middle, high)

    low, high, best = 0, low, 0  # V is concave, so a search by thirds finds its top
    for _ in range(150):
        left, right = low + (high - low) / 3, high - (high - low) / 3
        at_left, at_right = value(left) or 0, value(right) or 0
        low, high = (left, high) if at_left < at_right else (low, right)
        best = max(best, at_left, at_right)
    return {"objective": best}


for request in sys.stdin:
    print(json.dumps(solve(json.loads(request))), flush=True)
