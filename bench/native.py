"""Runs the benchmark's native rivals, and times them inside this process.

A request is a line of JSON, and so is its reply. Each rival takes a programme, converts it outside the clock to
what its library wants, and returns the call that is timed. That call gives the optimum in the programme's units.
"""

import ctypes
import ctypes.util
import functools
import importlib
import json
import math
import os
import sys
import time


class Unsupported(Exception):
    """The library has no such cone."""


@functools.cache
def shared_library(name):
    found = ctypes.util.find_library(name)
    if not found:
        raise ImportError(name)
    return ctypes.CDLL(found)


def versions():
    """The libraries that load. Every rival needs SciPy, for its matrix."""
    found = {}
    for name in ("scipy", "highspy", "clarabel", "ecos", "cvxopt"):
        try:
            module = importlib.import_module(name)
            found[name] = module.Highs().version() if name == "highspy" else module.__version__
        except ImportError:
            pass
    for name, file, symbol in (("clp", "Clp", "Clp_Version"), ("glpk", "glpk", "glp_version")):
        try:
            function = getattr(shared_library(file), symbol)
            function.restype = ctypes.c_char_p
            found[name] = function().decode()
        except (ImportError, OSError, AttributeError):
            pass
    return found if "scipy" in found else {}


def matrix(program, width):
    from scipy.sparse import csr_matrix

    parts = (program["entries"], program["columns"], program["rowStart"])
    return csr_matrix(parts, shape=(len(program["rowStart"]) - 1, width), dtype=float).tocsc()


def linear_parts(program):
    """The matrix, the costs to minimise, and each right side."""
    import numpy

    cost = -numpy.array(program["objective"], float)
    return matrix(program, len(cost)), cost, [numpy.array(side, float) for side in program["rightSides"]]


def require(condition, message):
    if not condition:
        raise RuntimeError(message)


def by_scipy(program, first, _later):
    from scipy.optimize import linprog

    a, cost, sides = linear_parts(program)
    method = {"dual": "highs-ds", "interior": "highs-ipm"}[first]

    def solve(side):
        result = linprog(cost, A_eq=a, b_eq=side, method=method, options={"presolve": False})
        require(result.status == 0, result.message)
        return -result.fun

    return lambda: max(map(solve, sides))


def by_highspy(program, first, later):
    import highspy
    import numpy

    a, cost, sides = linear_parts(program)
    rows, width = a.shape
    methods = {
        "dual": {"solver": "simplex", "simplex_strategy": 1},
        "primal": {"solver": "simplex", "simplex_strategy": 4},
        "interior": {"solver": "ipm"},
        "interior-no-crossover": {"solver": "ipm", "run_crossover": "off"},
    }
    lp = highspy.HighsLp()
    lp.num_col_, lp.num_row_, lp.col_cost_ = width, rows, cost
    lp.col_lower_, lp.col_upper_ = numpy.zeros(width), numpy.full(width, highspy.kHighsInf)
    lp.row_lower_ = lp.row_upper_ = sides[0]
    lp.a_matrix_.start_, lp.a_matrix_.index_, lp.a_matrix_.value_ = a.indptr, a.indices, a.data
    every_row = numpy.arange(rows, dtype=numpy.int32)
    highs = highspy.Highs()

    def choose(options):
        for name, value in options.items():
            highs.setOptionValue(name, value)

    choose({"output_flag": False, "presolve": "off", "small_matrix_value": 1e-12})

    def call():
        choose(methods[first])
        highs.passModel(lp)
        best = -math.inf
        for k, side in enumerate(sides):
            if k == 1:
                choose(methods[later])
            if k > 0:
                highs.changeRowsBounds(rows, every_row, side, side)
            highs.run()
            require(highs.getModelStatus() == highspy.HighsModelStatus.kOptimal, "HiGHS found no optimum")
            best = max(best, -highs.getObjectiveValue())
        return best

    return call


def pointer(array):
    return array.ctypes.data_as(ctypes.c_void_p)


def by_clp(program, first, later):
    clp = shared_library("Clp")
    clp.Clp_newModel.restype, clp.Clp_objectiveValue.restype = ctypes.c_void_p, ctypes.c_double
    a, cost, sides = linear_parts(program)
    rows, width = a.shape
    arrays = [pointer(a.indptr), pointer(a.indices), pointer(a.data), None, None, pointer(cost)]
    bounds = [pointer(side) for side in sides]
    methods = {"dual": clp.Clp_dual, "primal": clp.Clp_primal, "automatic": clp.Clp_initialSolve}

    def call():
        model = ctypes.c_void_p(clp.Clp_newModel())
        try:
            clp.Clp_setLogLevel(model, 0)
            clp.Clp_loadProblem(model, width, rows, *arrays, bounds[0], bounds[0])
            best = -math.inf
            for k, side in enumerate(bounds):
                if k > 0:
                    clp.Clp_chgRowLower(model, side)
                    clp.Clp_chgRowUpper(model, side)
                methods[later if k > 0 else first](model, 0)
                require(clp.Clp_status(model) == 0, "CLP found no optimum")
                best = max(best, -clp.Clp_objectiveValue(model))
            return best
        finally:
            clp.Clp_deleteModel(model)

    return call


def by_glpk(program, first, later):
    """Its C interface takes columns one call at a time, so the timed call copies a programme that is loaded already."""
    import numpy

    glpk = shared_library("glpk")
    glpk.glp_create_prob.restype, glpk.glp_get_obj_val.restype = ctypes.c_void_p, ctypes.c_double
    at_least, fixed, optimal, methods = 2, 5, 5, {"primal": 1, "dual": 2}
    a, cost, sides = linear_parts(program)
    zero, loaded = ctypes.c_double(0), ctypes.c_void_p(glpk.glp_create_prob())
    glpk.glp_add_rows(loaded, a.shape[0])
    glpk.glp_add_cols(loaded, a.shape[1])
    for k, coefficient in enumerate(cost, 1):
        glpk.glp_set_col_bnds(loaded, k, at_least, zero, zero)
        glpk.glp_set_obj_coef(loaded, k, ctypes.c_double(coefficient))
    entries = a.tocoo()
    lists = [numpy.insert(part, 0, 0) for part in (entries.row + 1, entries.col + 1, entries.data)]
    glpk.glp_load_matrix(loaded, entries.nnz, *map(pointer, lists))
    bounds = [[ctypes.c_double(bound) for bound in side] for side in sides]
    settings = (ctypes.c_int * 256)()  # room for a glp_smcp, which starts with msg_lev and meth
    glpk.glp_init_smcp(settings)
    settings[0] = 0

    def call():
        lp = ctypes.c_void_p(glpk.glp_create_prob())
        try:
            glpk.glp_copy_prob(lp, loaded, 0)
            best = -math.inf
            for k, side in enumerate(bounds):
                for row, bound in enumerate(side, 1):
                    glpk.glp_set_row_bnds(lp, row, fixed, bound, bound)
                settings[1] = methods[later if k > 0 else first]
                glpk.glp_simplex(lp, settings)
                require(glpk.glp_get_status(lp) == optimal, "GLPK found no optimum")
                best = max(best, -glpk.glp_get_obj_val(lp))
            return best
        finally:
            glpk.glp_delete_prob(lp)

    return call


def conic_parts(program, has_every_cone=False):
    import numpy

    if not has_every_cone and (program["exponential"] or program["powers"]):
        raise Unsupported("only Clarabel is given exponential and power cones")
    cost, h = numpy.array(program["cost"], float), numpy.array(program["h"], float)
    return cost, matrix(program, len(cost)), h, {"l": program["linear"], "q": [3] * program["secondOrder"]}


def by_clarabel(program, first, _later):
    import clarabel
    from scipy.sparse import csc_matrix

    cost, g, h, sizes = conic_parts(program, has_every_cone=True)
    cones = [clarabel.NonnegativeConeT(sizes["l"]), *map(clarabel.SecondOrderConeT, sizes["q"])]
    cones += [clarabel.ExponentialConeT() for _ in range(program["exponential"])]
    cones += map(clarabel.PowerConeT, program["powers"])
    settings, no_squares = clarabel.DefaultSettings(), csc_matrix((len(cost), len(cost)))
    settings.verbose = False
    settings.direct_solve_method = "qdldl"
    settings.iterative_refinement_enable = first != "unrefined"

    def call():
        solution = clarabel.DefaultSolver(no_squares, cost, g, h, cones, settings).solve()
        require(str(solution.status) in ("Solved", "AlmostSolved"), f"Clarabel says {solution.status}")
        return solution.obj_val

    return call


def by_ecos(program, _first, _later):
    import ecos

    cost, g, h, sizes = conic_parts(program)

    def call():
        info = ecos.solve(cost, g, h, sizes, verbose=False)["info"]
        require(info["exitFlag"] in (0, 10), f"ECOS says {info['infostring']}")
        return info["pcost"]

    return call


def by_cvxopt(program, _first, _later):
    import cvxopt

    cost, g, h, sizes = conic_parts(program)
    entries = g.tocoo()
    g = cvxopt.spmatrix(entries.data.tolist(), entries.row.tolist(), entries.col.tolist(), g.shape)
    cost, h = cvxopt.matrix(cost.tolist()), cvxopt.matrix(h.tolist())

    def call():
        options = {"show_progress": False}
        result = cvxopt.solvers.conelp(cost, g, h, {**sizes, "s": []}, kktsolver="chol", options=options)
        require(result["primal objective"] is not None, f"CVXOPT says {result['status']}")
        return result["primal objective"]

    return call


RIVALS = {
    "scipy": by_scipy,
    "highspy": by_highspy,
    "clp": by_clp,
    "glpk": by_glpk,
    "clarabel": by_clarabel,
    "ecos": by_ecos,
    "cvxopt": by_cvxopt,
}


def time_batch(calls, laps, unit):
    """Each lap solves the companions, and then, on the clock, the first programme."""
    seconds, objectives = 0.0, []
    for _ in range(laps):
        for companion in calls[1:]:
            try:
                companion()
            except RuntimeError:
                pass
        started = time.perf_counter()
        objective = calls[0]()
        seconds += time.perf_counter() - started
        require(math.isfinite(objective), "its objective is not finite")
        objectives.append(unit * objective)
    return {"secondsPerCall": seconds / laps, "least": min(objectives), "most": max(objectives)}


def serve():
    replies = os.fdopen(os.dup(1), "w")
    os.dup2(2, 1)  # whatever a library prints is a log
    programs, prepared = {}, {}
    for line in sys.stdin:
        request = json.loads(line)
        try:
            if "load" in request:
                programs[request["load"]] = request["program"]
                prepared = {key: call for key, call in prepared.items() if key[0] != request["load"]}
                reply = {}
            else:
                library, first, later = method = tuple(request["method"])
                for name in request["programs"]:
                    if (name, method) not in prepared:
                        prepared[name, method] = RIVALS[library](programs[name], first, later)
                calls = [prepared[name, method] for name in request["programs"]]
                reply = time_batch(calls, request["laps"], programs[request["programs"][0]]["costUnit"])
        except Unsupported as reason:
            reply = {"status": "skipped", "note": str(reason)}
        except (RuntimeError, ValueError, ArithmeticError) as error:
            reply = {"status": "failed", "note": str(error)}
        print(json.dumps(reply), file=replies, flush=True)


if __name__ == "__main__":
    if sys.argv[1:] == ["--versions"]:
        print(json.dumps(versions()))
    else:
        serve()
