"""A second opinion on an answer's certificate: python3 check.py MODEL.json ANSWER.json
It follows docs/certificate.md in exact fractions, with exp and ln rounded outwards. It needs Python 3.9.
The exit code is 0 if the answer is certified, 1 if it is not, and 2 if a file is malformed."""
from __future__ import annotations
import decimal, functools, heapq, json, math, re, sys
from fractions import Fraction as F
from typing import Any

UP, DOWN, ZERO, TINY, STEP = 1, -1, F(0), F(1e-290), F(1, 2**70)
DECIMAL = r" *[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)? *"
CURVES = {  # the parameters, and f(a) for a > 0, bounded from above (d = UP) or below (d = DOWN)
    "beverton-holt": ("slope capacity", lambda s, k, a, d: s * a / (1 + s * a / k)),
    "skellam": ("slope capacity", lambda s, k, a, d: k * (1 - exp(-s * a / k, -d))),
    "power": ("scale exponent", lambda k, p, a, d: k * (a if p == 1 else exp(p * ln(a, d), d))),
    "logarithmic": ("slope scale", lambda s, k, a, d: k * ln(1 + s * a / k, d)),
    "ricker": ("slope capacity", lambda s, k, a, d: s * a * exp(-s * a / k * exp(F(-1), -d), d)),
    "shepherd": ("slope threshold exponent", lambda s, b, p, a, d: s * a * hill(a / b, p, d)),
    "sigmoid": ("capacity threshold exponent", lambda k, b, p, a, d: k * hill(b / a, p, d)),
    "hockey-stick": ("slope capacity", None), "tabulated": ("points", None),
    "piecewise-linear": ("points", None)}

def outward(name: str, x: F, side: int) -> F:
    """exp(x) or ln(x), bounded on one side. Both rise, so x is rounded to that side too."""
    if x < -3000:
        return F(side == UP, 2**4000)  # 0 < exp(x) < 2^-4000
    small = x - (name == "ln")  # 1 - exp(small) and ln(1 + small) need more digits
    digits = 60 + max(0, small.denominator.bit_length() - small.numerator.bit_length()) // 3
    context = decimal.Context(digits, decimal.ROUND_CEILING if side == UP else decimal.ROUND_FLOOR)
    y = F(getattr(context, name)(context.divide(x.numerator, x.denominator)))
    return y + side * abs(y) / 10 ** (digits - 2)  # y is correctly rounded; this is 10 or more last digits

exp, ln = functools.partial(outward, "exp"), functools.partial(outward, "ln")

def hill(x: F, p: F, side: int) -> F:  # 1 / (1 + x^p), by a power that cannot overflow
    return 1 - hill(1 / x, p, -side) if x > 1 else 1 / (1 + exp(p * ln(x, -side), -side))

def dot(x: Any, y: Any) -> F:
    return sum(p * q for p, q in zip(x, y))

def double(x: F | float, side: int = UP) -> float:  # the next double on that side of x >= 0
    y = float(min(x, sys.float_info.max))
    return y if (y >= x if side == UP else y <= x) else math.nextafter(y, side * math.inf)

def need(condition: Any, place: str, cause: str) -> None:
    if not condition:
        raise ValueError(f"{place}: {cause}")

def fields(x: Any, at: str, known: str = "") -> dict:
    need(isinstance(x, dict), at, "must be an object")
    need(not known or set(x) <= set(known.split()), at, f"unknown keys {sorted(set(x) - set(known.split()))}")
    return x

def number(x: Any, at: str, least: float = -math.inf) -> F:  # exactly the nearest double
    if isinstance(x, str) and re.fullmatch(f"{DECIMAL}(/{DECIMAL})?", x):  # "1/3" is a rounded quotient
        top, bottom = map(float, (x + "/1").split("/")[:2])
        x = top / bottom if 0 < abs(bottom) < math.inf else x
    need(type(x) in (int, float) and abs(x) <= sys.float_info.max, at, f"needs a finite number: {x!r:.40}")
    need(x >= least, at, f"{x} is below {least}")
    return F(float(x))

def numbers(x: Any, at: str, n: int | None = None, least: float = -math.inf) -> list[F]:
    x = x if isinstance(x, list) else [x]  # R and MATLAB write a list of one number as that number
    values = [number(y, f"{at}[{j}]", least) for j, y in enumerate(x)]
    need(n in (None, len(x)), at, f"needs {n} numbers, not {len(x)}")
    return values

class Group:
    def __init__(g, raw: Any, at: str) -> None:
        fields(raw, at, "name firstAge ageStep survival fecundity value plusGroupSurvival stasis recruitment")
        g.beta = numbers(raw.get("fecundity"), f"{at}.fecundity", None, 0)
        n, plus = len(g.beta), number(raw.get("plusGroupSurvival", 0), f"{at}.plusGroupSurvival", 0)
        need(n, f"{at}.fecundity", "is empty")
        g.alpha = numbers(raw.get("survival"), f"{at}.survival", n - 1, math.ulp(0))
        g.c = numbers(raw.get("value"), f"{at}.value", n, 0)
        g.s = numbers(raw.get("stasis", [0] * (n - 1) + [float(plus)]), f"{at}.stasis", n, 0)
        need(max(g.s) < 1 and not {"stasis", "plusGroupSurvival"} <= set(raw), at,
             "stasis or plusGroupSurvival must be below 1, and only one may be given")
        g.pi, g.sigma = [F(1)], [ZERO]  # the share that enters a class, and what a recruit spawns before it
        for j in range(n):
            g.sigma.append(g.sigma[j] + g.beta[j] * g.pi[j] / (1 - g.s[j]))
            g.pi += [g.alpha[j] * g.pi[j] / (1 - g.s[j])] if j < n - 1 else []
        curve, at = raw.get("recruitment"), f"{at}.recruitment"
        g.life, g.kind, g.points, g.p = g.sigma[n], fields(curve, at).get("type"), [], []
        need(g.kind in list(CURVES), f"{at}.type", f"must be one of {', '.join(CURVES)}")
        g.steep = g.kind in ("beverton-holt", "ricker") and "steepness" in curve
        keys, g.formula = ("steepness unfishedRecruits", None) if g.steep else CURVES[g.kind]
        fields(curve, at, f"type {keys}")
        if keys == "points":
            need(isinstance(curve.get(keys), list) and curve[keys], f"{at}.points", "needs a list of [a, f]")
            points = [numbers(x, f"{at}.points[{k}]", 2, 0) for k, x in enumerate(curve[keys])]
            g.points = [[ZERO, ZERO]] * (points[0] != [0, 0]) + points
            need(all(p[0] < q[0] for p, q in zip(g.points, g.points[1:])), at, "points must rise from a > 0")
        for key in keys.split() * (keys != "points"):
            g.p.append(x := number(curve.get(key), f"{at}.{key}", 1e-100))
            fits = {"power exponent": x <= 1, "sigmoid exponent": x >= 1, "ricker steepness": x > 0.2,
                    "beverton-holt steepness": 0.2 < x <= 1}.get(f"{g.kind} {key}", True)
            need(fits and x <= 1e100, f"{at}.{key}", f"{float(x)} is out of range")
        if g.kind == "hockey-stick":
            g.points = [[ZERO, ZERO], [g.p[1] / g.p[0], g.p[1]]]

    def scale(g, a0: F) -> None:  # a curve by steepness, once the unharvested aggregate is known
        h, R = g.p
        if g.kind == "ricker":  # of a Ricker or Shepherd curve, p[0] is at least the slope at 0
            g.p, g.formula = [R / a0 * (5 * h) ** 2], lambda _, a, d: R * a / a0 * exp(
                F(5, 4) * (1 - a / a0) * ln(5 * h, d if a < a0 else -d), d)
        elif h == 1:
            g.points = [[ZERO, R]]
        else:
            g.p, g.formula = [4 * h * R / ((1 - h) * a0), 4 * h * R / (5 * h - 1)], CURVES[g.kind][1]

    @functools.lru_cache(4096)
    def f(g, a: F, side: int = UP) -> F:
        if not g.points:
            return g.formula(*g.p, a, side) if a else ZERO
        pieces = zip(g.points, g.points[1:])
        return next((y + (Y - y) * (a - x) / (X - x) for (x, y), (X, Y) in pieces if a <= X), g.points[-1][1])

    def h(g, v0: F) -> F:  # the most that a recruit nets, at any age or never; 0 or more, as at the first age
        return max([c * pi - sigma * v0 for c, pi, sigma in zip(g.c, g.pi, g.sigma)] + [-g.life * v0])

    def line(g, lo: F, hi: F) -> tuple[F, F]:
        """The heights at lo and hi of a line above f: the chord or an end's tangent, whichever is higher.
        Where f is concave, a short secant just outside an end lies above that tangent, and stands for it."""
        y, Y = g.f(lo), g.f(hi)
        if g.points:  # the chord, lifted above every point
            lift = max([0] + [f - y - (Y - y) * (a - lo) / (hi - lo) for a, f in g.points if lo < a < hi])
            return y + lift, Y + lift
        if g.kind in ("ricker", "shepherd"):  # concave, then convex: from the left end
            slope = (y - g.f(lo * (1 - STEP), DOWN)) / (lo * STEP) if lo else g.p[0]
            return y, max(Y, y + slope * (hi - lo))
        slope = (g.f(hi * (1 + STEP), DOWN) - Y) / (hi * STEP)  # concave, perhaps after convex: to the right
        return max(y, Y - slope * (hi - lo)), Y

    def ratio(g, a: F) -> F:  # at least f(x)/x, for every x >= a
        top = g.p[0] if g.kind == "sigmoid" and g.p[2] > 1 else g.f(a)
        return max([top / a] + [f / x for x, f in g.points if x > a])

def barren(groups: list[Group], a: F) -> bool:  # the surplus is negative from a on
    return a > 0 and sum(g.life * g.ratio(a) for g in groups) < 1

def upper_bound(groups: list[Group], ends: list[F], prices: list[F], goal: F) -> F:
    """Bounds L(a, v0) = v0 a + sum h f(a) on each interval, and halves the highest while it is above goal."""
    heap, fresh = [(0, 0, 0, 0)], list(zip([ZERO] + ends, ends, prices))  # no stock yields 0
    h = {v0: [g.h(v0) for g in groups] for v0 in prices}
    for halvings_left in range(2000 + 50 * len(ends), -1, -1):
        for lo, hi, v0 in (part for part in fresh if not barren(groups, part[0])):
            y, Y = zip(*(g.line(lo, hi) for g in groups))
            heapq.heappush(heap, (-max(v0 * lo + dot(h[v0], y), v0 * hi + dot(h[v0], Y)), lo, hi, v0))
        bound, lo, hi, v0 = heapq.heappop(heap)
        if -bound <= goal or hi - lo <= hi * STEP or not halvings_left:
            return -bound
        fresh = [(lo, (lo + hi) / 2, v0), ((lo + hi) / 2, hi, v0)]

def sustainable_share(groups: list[Group], u: list[list[F]], aggregate: F) -> F:
    """The greatest t <= 1 that is found to make t u sustainable, at the aggregate or a trace less."""
    taken = [[x / pi for x, pi in zip(row, g.pi)] for g, row in zip(groups, u)]  # counted as recruits
    spawned, totals = sum(dot(g.sigma, row) for g, row in zip(groups, taken)), [sum(row) for row in taken]
    lives, share = [g.life for g in groups], ZERO
    for a in (aggregate * (1 - F(k < 54, 2**k)) for k in range(54, 19, -2) if share < 1 - 1e-14):
        f = [g.f(a, DOWN) for g in groups]  # the page's three conditions each say t * used <= room
        limits = [*zip(totals, f), (dot(lives, totals) - spawned, dot(lives, f) - a), (spawned, a)]
        if all(room >= 0 for _, room in limits):
            share = max(share, min([F(1)] + [room / used for used, room in limits if used]))
    return share

def counts(answer: dict, key: str, groups: list[Group]) -> list[list[F]] | None:
    """The rows of "harvest" or "stock", or those that the compact "harvested" stands for."""
    raw, at = answer.get(key), f"answer.{key}"
    if raw is not None and key == "harvested":
        need(answer.get("harvest") is None, "answer", "has both harvest and harvested")
        amounts = numbers(fields(raw, at).get("amount"), f"{at}.amount")
        group, age = (numbers(raw.get(k), f"{at}.{k}", len(amounts)) for k in ("group", "age"))
        cells = {(i, j) for i, g in enumerate(groups) for j in range(len(g.c))}
        rows = [[ZERO] * len(g.c) for g in groups]
        for k, (i, j) in enumerate(zip(group, age)):
            need((i, j) in cells, at, f"cell {k} is repeated or out of range")
            cells.remove((i, j))
            rows[int(i)][int(j)] = amounts[k]
        return rows
    if raw is not None:
        raw = raw if isinstance(raw, list) else [raw]
        need(len(raw) == len(groups), at, f"needs {len(groups)} rows, not {len(raw)}")
        return [numbers(row, f"{at}[{i}]", len(g.c)) for i, (g, row) in enumerate(zip(groups, raw))]

def check(model: dict, answer: dict, tolerance: float = 1e-9) -> tuple[float, float, list[str]]:
    """Bounds on the optimum, and the reasons not to certify the answer. Malformed input is a ValueError."""
    raws, tol = fields(model, "model", "$schema name description groups").get("groups"), F(tolerance)
    need(isinstance(raws, list) and raws, "model.groups", "needs a list of groups")
    groups = [Group(raw, f"model.groups[{i}]") for i, raw in enumerate(raws)]
    a0 = all(g.steep for g in groups) and sum(g.life * g.p[1] for g in groups)
    for g in (g for g in groups if g.steep):
        need(a0, "model.groups", "steepness is for all groups or none, and one of them must spawn")
        g.scale(a0)
    u, short, x = (counts(fields(answer, "answer"), k, groups) for k in ("harvest", "harvested", "stock"))
    u, dual, tests = u or short, answer.get("dual"), []  # a test is whether it fails, and the reason
    if u is None or dual is None:
        return 0.0, math.inf, [f"the answer has no {'dual' if u else 'harvest'}"]
    objective, a = (number(answer.get(key), f"answer.{key}", 0) for key in ("objective", "aggregate"))
    v0, slack = number(fields(dual, "answer.dual").get("v0"), "answer.dual.v0"), tol * objective
    f, h, ends, prices = [g.f(a) for g in groups], [g.h(v0) for g in groups], [max(a, F(1e-100))], [v0]
    if dual.get("cover") is not None:
        ends = numbers(fields(dual["cover"], "answer.dual.cover").get("ends"), "answer.dual.cover.ends")
        prices = numbers(dual["cover"].get("prices"), "answer.dual.cover.prices", len(ends))
        need(ends and all(p < q for p, q in zip([0] + ends, ends)), "answer.dual.cover.ends",
             "must rise from above 0")
    while dual.get("cover") is None and ends[0] < 1e101 and not barren(groups, ends[0]):
        ends[0] *= 2  # without a cover, one interval at the price v0 must hold every steady state
    for i, g in enumerate(groups):
        for j, cohort in enumerate(f[i] * pi / (1 - s) for pi, s in zip(g.pi, g.s)):
            for name, rows in [("harvest", u)] + [("stock", x)] * bool(x):
                tests.append((rows[i][j] < -tol * cohort - TINY, f"{name}[{i}][{j}] is negative"))
                rows[i][j] *= rows[i][j] >= TINY  # a trace, or less than 0, counts as 0
            if x:
                arrives = (g.alpha[j - 1] * x[i][j - 1] if j else f[i]) + g.s[j] * x[i][j]
                error = abs(x[i][j] + u[i][j] - arrives) - F(1.4e-14) * cohort - 2 * TINY
                tests.append((error > tol * arrives, f"stock[{i}][{j}] and its harvest are not what arrives"))
    for i, v in enumerate([] if dual.get("v") is None else numbers(dual["v"], "answer.dual.v", len(groups))):
        error, size = abs(v - h[i]), max(h) + groups[i].life * abs(v0)
        tests.append((error * f[i] > slack or error > tol * size, f"v[{i}] is not h(v0), {double(h[i])}"))
    worth, t = sum(dot(g.c, row) for g, row in zip(groups, u)), sustainable_share(groups, u, a)
    upper = upper_bound(groups, ends, prices, objective + slack) if barren(groups, ends[-1]) else math.inf
    spawning = sum(dot(g.beta, row) for g, row in zip(groups, x)) if x else a
    tests += [
        (abs(spawning - a) > tol * a, f"the stock spawns {double(spawning)}, not the aggregate"),
        (t < 1 - tol, f"only a share of {double(t, DOWN)} of the harvest is shown to be sustainable"),
        (v0 * a + dot(h, f) > objective + slack, "L(a, v0) exceeds the objective at the answer's aggregate"),
        (answer.get("supremum") and not any(g.f(ZERO) for g in groups), "a supremum needs a steepness of 1"),
        (upper == math.inf, f"a steady state beyond the last end, {double(ends[-1])}, is not ruled out")]
    for name, y in ("harvest's worth", worth), ("lower bound", t * worth), ("upper bound", upper):
        tests.append((not objective - slack <= y <= objective + slack,
                      f"the objective {float(objective)} is not the {name}, {double(y)}"))
    return double(t * worth, DOWN), double(upper), [reason for failed, reason in tests if failed]

def load(path: str) -> Any:
    def unique(pairs: list) -> dict:
        keys = sorted(key for key, _ in pairs)
        need(len(set(keys)) == len(keys), "repeated keys", str([p for p, q in zip(keys, keys[1:]) if p == q]))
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
