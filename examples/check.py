"""A second opinion on an answer's certificate: python3 check.py MODEL.json ANSWER.json

It follows docs/certificate.md, in exact fractions with exp and ln rounded outwards, and needs Python 3.9.
The exit code is 0 if the answer is certified, 1 if it is not, and 2 if a file is malformed.
"""
from __future__ import annotations

import decimal, functools, heapq, json, math, re, sys
from collections import Counter, namedtuple
from fractions import Fraction as F
from typing import Any

UP, DOWN, TINY, STEP = 1, -1, F(1e-290), F(1, 2**70)
DECIMAL = r" *[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)? *"
CURVES = {"beverton-holt": "slope capacity", "hockey-stick": "slope capacity", "skellam": "slope capacity",
          "power": "scale exponent", "logarithmic": "slope scale", "ricker": "slope capacity",
          "shepherd": "slope threshold exponent", "sigmoid": "capacity threshold exponent",
          "piecewise-linear": "points", "tabulated": "points"}
# pi[j] is the share of recruits that enter class j, and sigma[j] what a recruit has spawned before it.
Group = namedtuple("Group", "alpha beta c s pi sigma kind p f", defaults=[None])


def need(condition: Any, place: str, cause: str) -> None:
    if not condition:
        raise ValueError(f"{place}: {cause}")


def fields(x: Any, place: str, known: str = "") -> dict:
    need(isinstance(x, dict), place, "must be an object")
    for key in x if known else ():
        need(key in known.split(), place, f"unknown key {key!r}")
    return x


def number(x: Any, place: str, signed: bool = True) -> F:
    """Exactly the nearest double. "1/3" is the rounded quotient of two doubles."""
    if isinstance(x, str) and re.fullmatch(f"{DECIMAL}(/{DECIMAL})?", x):
        top, bottom = map(float, (x + "/1").split("/")[:2])
        x = top / bottom if 0 < abs(bottom) < math.inf else x
    need(type(x) in (int, float) and abs(x) <= sys.float_info.max, place, f"{x!r:.40} is not a finite number")
    need(signed or x >= 0, place, f"{x} is negative")
    return F(float(x))


def numbers(x: Any, place: str, n: int | None = None, signed: bool = True) -> list[F]:
    need(x is not None, place, "is missing")
    x = x if isinstance(x, list) else [x]  # R and MATLAB write a list of one number as that number
    need(n in (None, len(x)), place, f"has {len(x)} numbers, not {n}")
    return [number(y, f"{place}[{j}]", signed) for j, y in enumerate(x)]


def dot(x: Any, y: Any) -> F:
    return sum((p * q for p, q in zip(x, y)), F(0))


def double(x: F, side: int) -> float:
    """The next double on the given side of x >= 0."""
    y = float(min(x, sys.float_info.max))
    return y if (y >= x if side == UP else y <= x) else math.nextafter(y, side * math.inf)


def outward(name: str, x: F, side: int) -> F:
    """exp(x) or ln(x), bounded from above (UP) or below (DOWN). Both rise, so x is rounded the same way."""
    if name == "exp" and x < -3000:
        return F(side == UP, 2**4000)
    small = x - (name == "ln")  # 1 - exp(-small) and ln(1 + small) need more digits
    digits = 60 + max(0, small.denominator.bit_length() - small.numerator.bit_length()) // 3
    context = decimal.Context(digits, decimal.ROUND_CEILING if side == UP else decimal.ROUND_FLOOR)
    y = F(getattr(context, name)(context.divide(x.numerator, x.denominator)))
    return y + side * abs(y) / 10 ** (digits - 2)  # y is correctly rounded; this is ten last digits or more


exp, ln = functools.partial(outward, "exp"), functools.partial(outward, "ln")


def hill(x: F, p: F, side: int) -> F:
    """1 / (1 + x^p), by a power that cannot overflow."""
    if x > 1:
        return 1 - hill(1 / x, p, -side)
    return 1 / (1 + exp(p * ln(x, -side), -side)) if x else F(1)


def per_spawner(g: Group, a: F, side: int) -> F:
    """f(a)/a of a Ricker or Shepherd curve, also at a = 0."""
    if g.kind == "shepherd":
        return g.p["slope"] * hill(a / g.p["threshold"], g.p["exponent"], side)
    if "steepness" in g.p:
        x, h = F(5, 4) * (1 - a / g.p["a0"]), g.p["steepness"]
        return g.p["unfishedRecruits"] / g.p["a0"] * exp(x * ln(5 * h, side if x > 0 else -side), side)
    return g.p["slope"] * exp(-g.p["slope"] * a / g.p["capacity"] * exp(F(-1), -side), side)


def recruits(g: Group, a: F, side: int) -> F:
    """f(a), bounded from above (UP) or below (DOWN)."""
    p, h = g.p, g.p.get("steepness")
    if h == 1 and g.kind == "beverton-holt":
        return p["unfishedRecruits"]
    if a == 0 or g.kind in ("ricker", "shepherd"):
        return a and a * per_spawner(g, a, side)
    if "points" in p:
        pieces = zip(p["points"], p["points"][1:])
        return next((y + (Y - y) * (a - x) / (X - x) for (x, y), (X, Y) in pieces if a <= X), p["points"][-1][1])
    return {
        "beverton-holt": lambda: (4 * h * p["unfishedRecruits"] * a / ((1 - h) * p["a0"] + (5 * h - 1) * a)
                                  if h else 1 / (1 / (p["slope"] * a) + 1 / p["capacity"])),
        "skellam": lambda: p["capacity"] * (1 - exp(-p["slope"] * a / p["capacity"], -side)),
        "power": lambda: p["scale"] * (a if p["exponent"] == 1 else exp(p["exponent"] * ln(a, side), side)),
        "logarithmic": lambda: p["scale"] * ln(1 + p["slope"] * a / p["scale"], side),
        "sigmoid": lambda: p["capacity"] * hill(p["threshold"] / a, p["exponent"], side),
    }[g.kind]()


def read_curve(raw: Any, at: str) -> tuple[str, dict]:
    kind = fields(raw, at).get("type")
    need(kind in list(CURVES), f"{at}.type", f"must be one of {', '.join(CURVES)}")
    steep = kind in ("beverton-holt", "ricker") and "steepness" in raw
    keys = "steepness unfishedRecruits" if steep else CURVES[kind]
    for key in keys.split():
        need(key in fields(raw, at, f"type {keys}"), f"{at}.{key}", "is missing")
    if keys == "points":
        need(isinstance(raw["points"], list) and raw["points"], f"{at}.points", "must be a list of [a, f]")
        points = [numbers(x, f"{at}.points[{k}]", 2, False) for k, x in enumerate(raw["points"])]
        points = [[F(0), F(0)]] * (points[0] != [0, 0]) + points
        need(all(x[0] < y[0] for x, y in zip(points, points[1:])), f"{at}.points", "a must rise from above 0")
        return kind, {"points": points}
    p = {key: number(raw[key], f"{at}.{key}") for key in keys.split()}
    for key, x in p.items():
        fits = {"power exponent": x <= 1, "sigmoid exponent": x >= 1, "ricker steepness": x > 0.2,
                "beverton-holt steepness": 0.2 < x <= 1}.get(f"{kind} {key}", True)
        need(fits and 1e-100 <= x <= 1e100, f"{at}.{key}", f"{float(x)} is out of range")
    if kind == "hockey-stick":
        p["points"] = [[F(0), F(0)], [p["capacity"] / p["slope"], p["capacity"]]]
    return kind, p


def read_model(model: Any) -> list[Group]:
    raws, groups = fields(model, "model", "$schema name description groups").get("groups"), []
    need(isinstance(raws, list) and raws, "model.groups", "must be a list of one group or more")
    for i, raw in enumerate(raws):
        at = f"model.groups[{i}]"
        fields(raw, at, "name firstAge ageStep survival fecundity value plusGroupSurvival stasis recruitment")
        beta = numbers(raw.get("fecundity"), f"{at}.fecundity", None, False)
        need(beta, f"{at}.fecundity", "is empty")
        need("stasis" not in raw or "plusGroupSurvival" not in raw, at, "has stasis and plusGroupSurvival")
        n, plus = len(beta), number(raw.get("plusGroupSurvival", 0), f"{at}.plusGroupSurvival", False)
        alpha = numbers(raw.get("survival"), f"{at}.survival", n - 1, False)
        c = numbers(raw.get("value"), f"{at}.value", n, False)
        s = numbers(raw.get("stasis", [0] * (n - 1) + [float(plus)]), f"{at}.stasis", n, False)
        need(all(alpha) and max(s) < 1, at, "survival must be above 0, stasis and plusGroupSurvival below 1")
        pi, sigma = [F(1)], [F(0)]
        for j in range(n):
            years = pi[j] / (1 - s[j])
            sigma.append(sigma[j] + beta[j] * years)
            pi += [alpha[j] * years] if j < n - 1 else []
        groups.append(Group(alpha, beta, c, s, pi, sigma, *read_curve(raw.get("recruitment"), f"{at}.recruitment")))
    if any("steepness" in g.p for g in groups):
        need(all("steepness" in g.p for g in groups), "model.groups", "steepness is for all groups or none")
        a0 = sum(g.sigma[-1] * g.p["unfishedRecruits"] for g in groups)
        need(a0 > 0, "model.groups", "no group spawns")
        for g in groups:
            g.p["a0"] = a0
    return [g._replace(f=functools.lru_cache(None)(functools.partial(recruits, g))) for g in groups]


def line_above(g: Group, left: F, right: F) -> tuple[F, F]:
    """The heights, at both ends, of a line that lies above f on [left, right]."""
    y, Y = g.f(left, UP), g.f(right, UP)
    if "points" in g.p:  # the chord, lifted above every point
        lift = max([0] + [f - y - (Y - y) * (a - left) / (right - left) for a, f in g.p["points"] if left < a < right])
        return y + lift, Y + lift
    # Where f is concave, a short secant just outside an end lies above that end's tangent on the inside.
    if g.kind not in ("ricker", "shepherd"):  # concave, or convex and then concave: tangent or chord
        return max(y, Y + (Y - g.f(right * (1 + STEP), DOWN)) / (right * STEP) * (right - left)), Y
    slope = (y - g.f(left * (1 - STEP), DOWN)) / (left * STEP) if left else per_spawner(g, left, UP)
    return y, max(Y, y + slope * (right - left))  # concave and then convex: tangent or chord


def barren(groups: list[Group], a: F) -> bool:
    """Whether the surplus is negative from a on: the sum of sigma * sup f(x)/x over x >= a is below 1."""
    def ratio(g: Group) -> F:
        if g.kind == "sigmoid" and g.p["exponent"] > 1:
            return g.p["capacity"] / a
        return max([g.f(a, UP) / a] + [f / x for x, f in g.p.get("points", []) if x > a])
    return a > 0 and sum(g.sigma[-1] * ratio(g) for g in groups) < 1


def best(g: Group, v0: F) -> F:
    """h(v0): the most that a recruit nets, at any age or never. It is 0 or more, as at the first age."""
    return max([c * pi - sigma * v0 for c, pi, sigma in zip(g.c, g.pi, g.sigma)] + [-g.sigma[-1] * v0])


def upper_bound(groups: list[Group], ends: list[F], prices: list[F], goal: F) -> F:
    """Bounds L(a, v0) = v0 a + sum h f(a) on each interval, and halves the highest while it is above goal."""
    heap: list = [(0, 0, 0, 0, [])]  # the empty stock yields 0

    def push(left: F, right: F, v0: F, h: list[F]) -> None:
        if not barren(groups, left):
            sides = zip((left, right), zip(*(line_above(g, left, right) for g in groups)))
            heapq.heappush(heap, (-max(v0 * a + dot(h, f) for a, f in sides), left, right, v0, h))
    for left, right, v0 in zip([F(0)] + ends, ends, prices):
        push(left, right, v0, [best(g, v0) for g in groups])
    for _ in range(2000 + 50 * len(ends)):
        bound, left, right, v0, h = heap[0]
        if -bound <= goal or right - left <= right * STEP:
            break
        heapq.heappop(heap)
        push(left, (left + right) / 2, v0, h)
        push((left + right) / 2, right, v0, h)
    return -heap[0][0]


def sustainable_share(groups: list[Group], u: list[list[F]], aggregate: F) -> F:
    """The greatest t <= 1 that is found for which t u is sustainable, at the aggregate or a trace less."""
    taken = [[x / pi for x, pi in zip(row, g.pi)] for g, row in zip(groups, u)]  # counted as recruits
    spawned = sum(dot(g.sigma, row) for g, row in zip(groups, taken))
    q = sum(g.sigma[-1] * sum(row) for g, row in zip(groups, taken)) - spawned
    share = F(0)
    for a in [aggregate] + [aggregate * (1 - F(1, 2**k)) for k in range(52, 19, -2)]:
        f = [g.f(a, DOWN) for g in groups]
        surplus = dot([g.sigma[-1] for g in groups], f) - a
        limits = [(q, surplus), (spawned, a), *zip(map(sum, taken), f)]  # each says t * used <= room
        if all(room >= 0 for _, room in limits):
            share = max(share, min([F(1)] + [room / used for used, room in limits if used]))
        if share > 1 - 1e-14:
            break
    return share


def read_counts(answer: dict, key: str, groups: list[Group]) -> list[list[F]] | None:
    """The rows of "harvest" or "stock", or those that the compact "harvested" stands for."""
    raw, at = answer.get(key), f"answer.{key}"
    if raw is None:
        return None
    if key != "harvested":
        raw = raw if isinstance(raw, list) else [raw]
        need(len(raw) == len(groups), at, f"has {len(raw)} rows, not {len(groups)}")
        return [numbers(row, f"{at}[{i}]", len(g.c)) for i, (g, row) in enumerate(zip(groups, raw))]
    need(answer.get("harvest") is None, "answer", "has both harvest and harvested")
    amounts = numbers(fields(raw, at).get("amount"), f"{at}.amount")
    cells = dict(zip(zip(*(numbers(raw.get(k), f"{at}.{k}", len(amounts)) for k in ("group", "age"))), amounts))
    need(len(cells) == len(amounts), at, "a cell is repeated")
    rows = [[cells.pop((i, j), F(0)) for j in range(len(g.c))] for i, g in enumerate(groups)]
    need(not cells, at, "the model has no group {:g}, age {:g}".format(*map(float, next(iter(cells), (0, 0)))))
    return rows


def check(model: dict, answer: dict, tolerance: float = 1e-9) -> tuple[float, float, list[str]]:
    """Bounds on the optimum, and the reasons not to certify the answer. Malformed input is a ValueError."""
    groups, tol, reasons = read_model(model), number(tolerance, "tolerance", False), []
    u, compact, x = (read_counts(fields(answer, "answer"), k, groups) for k in ("harvest", "harvested", "stock"))
    u, dual = u or compact, answer.get("dual")
    if u is None or dual is None:
        return 0.0, math.inf, [f"the answer has no {'harvest' if u is None else 'dual'}"]
    objective = number(answer.get("objective"), "answer.objective")
    a = number(answer.get("aggregate"), "answer.aggregate", False)
    v0 = number(fields(dual, "answer.dual").get("v0"), "answer.dual.v0")
    f, h, goal = [g.f(a, UP) for g in groups], [best(g, v0) for g in groups], objective * (1 + tol)
    if dual.get("cover") is None:  # one interval at the price v0, doubled until nothing beyond it is feasible
        ends, prices = [max(a, F(1e-100))], [v0]
        while ends[0] < 1e101 and not barren(groups, ends[0]):
            ends[0] *= 2
    else:
        at = "answer.dual.cover"
        ends = numbers(fields(dual["cover"], at).get("ends"), f"{at}.ends")
        prices = numbers(dual["cover"].get("prices"), f"{at}.prices", len(ends))
        need(ends and all(p < q for p, q in zip([0] + ends, ends)), f"{at}.ends", "must rise from above 0")

    for i, g in enumerate(groups):
        for j, cohort in enumerate(f[i] * pi / (1 - s) for pi, s in zip(g.pi, g.s)):
            for name, rows in [("harvest", u)] + [("stock", x)] * bool(x):
                if rows[i][j] < -tol * cohort - TINY:
                    reasons.append(f"{name}[{i}][{j}] is negative")
                rows[i][j] = rows[i][j] if rows[i][j] >= TINY else F(0)
            if x:
                arrives = (g.alpha[j - 1] * x[i][j - 1] if j else f[i]) + g.s[j] * x[i][j]
                if abs(x[i][j] + u[i][j] - arrives) > tol * arrives + F(1.4e-14) * cohort + 2 * TINY:
                    reasons.append(f"stock[{i}][{j}] and its harvest do not add up to what arrives")
    if x and abs(sum(dot(g.beta, row) for g, row in zip(groups, x)) - a) > tol * a:
        reasons.append("the stock does not spawn the aggregate")
    for i, v in enumerate([] if dual.get("v") is None else numbers(dual["v"], "answer.dual.v", len(groups))):
        error = abs(v - h[i])
        if error * f[i] > tol * abs(objective) or error > tol * (max(h) + groups[i].sigma[-1] * abs(v0)):
            reasons.append(f"dual.v[{i}] is not h(v0) = {double(h[i], UP)}")
    if v0 * a + dot(h, f) > goal:
        reasons.append("L(a, v0) exceeds the objective at the answer's own aggregate")
    if answer.get("supremum") and not any(g.f(F(0), UP) for g in groups):
        reasons.append("supremum is claimed, but no Beverton-Holt curve has a steepness of 1")

    worth, t = sum(dot(g.c, row) for g, row in zip(groups, u)), sustainable_share(groups, u, a)
    if t < 1 - tol:
        reasons.append(f"only a share of {double(t, DOWN)} of the harvest is shown to be sustainable")
    lower, upper = t * worth, upper_bound(groups, ends, prices, goal) if barren(groups, ends[-1]) else None
    if upper is None:
        reasons.append(f"a steady state beyond the last end, {double(ends[-1], UP)}, is not ruled out")
    for name, y in ("harvest's worth", worth), ("lower bound", lower), ("upper bound", upper):
        if y is not None and abs(y - objective) > tol * abs(objective):
            reasons.append(f"the objective {float(objective)} is not the {name}, {double(y, UP)}")
    return double(lower, DOWN), math.inf if upper is None else double(upper, UP), reasons


def load(path: str) -> Any:
    def unique(pairs: list) -> dict:
        for key, count in Counter(key for key, _ in pairs).items():
            need(count == 1, f"key {key!r}", "is repeated")
        return dict(pairs)
    try:
        with open(path, encoding="utf-8-sig") as file:
            return json.load(file, object_pairs_hook=unique)
    except (OSError, ValueError, RecursionError) as error:
        raise ValueError(f"{path}: {getattr(error, 'strerror', error)}") from None


if __name__ == "__main__":
    try:
        need(len(sys.argv) == 3, "usage", "python3 check.py MODEL.json ANSWER.json")
        low, high, faults = check(load(sys.argv[1]), load(sys.argv[2]))
    except ValueError as fault:
        print(f"error: {fault}", file=sys.stderr)
        sys.exit(2)
    print(f"{low} <= optimum <= {high}", *([f"refused: {x}" for x in faults] or ["certified"]), sep="\n")
    sys.exit(1 if faults else 0)
