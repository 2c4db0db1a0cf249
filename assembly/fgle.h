/*
 * The interface of fgle.wasm, version 1. The module has no imports, and needs WebAssembly with SIMD and bulk memory.
 *
 * An address is a byte offset into the module's exported `memory`, and an array must lie within one block from
 * fgle_alloc. Numbers are little-endian. A complex array is in C order, each entry two doubles: its real part, then its
 * imaginary part. Any call may grow the memory.
 *
 * A negative result is an fgle_status. Wrong arguments give a status and never trap. The one trap is running out of
 * memory in the middle of a computation: fgle_fault then says so, and the instance must be discarded.
 */
#ifndef FGLE_H
#define FGLE_H

#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#define FGLE_VERSION 1

typedef uint32_t fgle_address;

/* A solver or a field; always positive. A solver serves as the field of its present state. */
typedef int32_t fgle_handle;

enum fgle_status {
  FGLE_OK = 0,
  FGLE_MORE = 1, /* Call again. */
  FGLE_BAD_ARGUMENT = -1,
  FGLE_OUT_OF_MEMORY = -2,
  FGLE_WRONG_STAGE = -3,      /* Such as a step before the initial values, or a read after FGLE_MORE. */
  FGLE_BLOW_UP = -4,          /* The last finite state can be read; the solver cannot go on. */
  FGLE_UNSTABLE = -5,         /* The reaction is too fast for the steps. Otherwise like FGLE_BLOW_UP. */
  FGLE_TOLERANCE_MISSED = -6, /* The best state at the target can be read, and the solver can go on. */
  FGLE_NOT_FINITE = -7        /* A formula has no finite value; see fgle_locate. From a step, it is like FGLE_BLOW_UP. */
};

enum fgle_method {
  FGLE_LOWRANK_LIE = 0,
  FGLE_LOWRANK_STRANG = 1,
  FGLE_FULL_LIE = 2,
  FGLE_FULL_STRANG = 3,
  FGLE_LBDF2 = 4,
  FGLE_ADAPTIVE = 5
};

enum fgle_boundary {
  FGLE_DIRICHLET = 0, /* Unknowns at low + i h for i = 1 ... N-1. */
  FGLE_PERIODIC = 1,  /* At low + i h for i = 0 ... N-1. */
  FGLE_NEUMANN = 2    /* At low + (i + 1/2) h for i = 0 ... N-1. */
};

enum fgle_operator {
  FGLE_ALONG_AXES = 0, /* D is the sum of a Riesz derivative along each axis. */
  FGLE_ISOTROPIC = 1   /* D = -(-Laplacian)^(order/2). It needs equal orders; and order 2 or one axis, if there are walls. */
};

/*
 * A problem is a run of records, in any order. A record is doubles: its tag, a count, and that many values. The count is 1
 * unless it says otherwise here. Only FGLE_TAG_AXIS may repeat, and a record that is left out stands for 0 or for no term.
 * Later versions only add tags.
 *
 *   u_t = (nu + i eta) D u - (kappa + i xi)|u|^2 u + gamma u - i V u + R + f
 */
enum fgle_tag {
  FGLE_TAG_METHOD = 1,   /* An fgle_method. */
  FGLE_TAG_AXIS = 2,     /* For each of one to three axes, 5 values: low, high, intervals, order, an fgle_boundary. */
  FGLE_TAG_ACCURACY = 3, /* The order of the differences between walls: 2, as when it is left out, or 4; or FGLE_AUTO. */
  FGLE_TAG_NU = 4, FGLE_TAG_ETA = 5, FGLE_TAG_KAPPA = 6, FGLE_TAG_XI = 7, FGLE_TAG_GAMMA = 8,
  /* As the members of fgle_settings. */
  FGLE_TAG_END = 9, FGLE_TAG_STEPS = 10, FGLE_TAG_RANK = 11, FGLE_TAG_SUBSTEPS = 12, FGLE_TAG_TOLERANCE = 13,
  FGLE_TAG_START = 14,    /* The t of the formulas at the start. Every other time here, FGLE_TAG_END too, counts from 0. */
  FGLE_TAG_OPERATOR = 15, /* An fgle_operator. */
  /* Programs, as for fgle_evaluate, with two values for each instruction. Their variables are fgle_symbols. */
  FGLE_TAG_POTENTIAL = 16, /* V(x, y, z, t) */
  FGLE_TAG_REACTION = 17,  /* R(x, y, z, t, u) */
  FGLE_TAG_SOURCE = 18     /* f(x, y, z, t) */
};

/*
 * With this accuracy, the tolerance bounds the error against the equation itself. The solver finds its own nodes, and adds
 * more as it goes. It needs FGLE_ADAPTIVE, no steps, 0 for the intervals of each axis, and programs without noise.
 *
 * It takes its initial values by fgle_begin_sampling without `every_point`, at the points of fgle_coordinates. As a field, it
 * has the nodes for its sizes, and numbers that only fgle_on_grid turns into values. Its norm, peak and integrals are those
 * of the function between the nodes.
 */
#define FGLE_AUTO 0

/* The numbers of the variables in a solver's programs. DU is D u, without nu + i eta. */
enum fgle_symbol {
  FGLE_SYMBOL_X = 0, FGLE_SYMBOL_Y = 1, FGLE_SYMBOL_Z = 2, FGLE_SYMBOL_T = 3, FGLE_SYMBOL_U = 4, FGLE_SYMBOL_DU = 5
};

/* A short form for the cubic equation with one kind of boundary. Every member is a double, and one that does not apply is 0. */
typedef struct fgle_settings {
  double method;   /* An fgle_method. */
  double axes;     /* 2; or 3 with FGLE_FULL_LIE, FGLE_FULL_STRANG or FGLE_ADAPTIVE. */
  double periodic; /* 0: Dirichlet walls, unknowns at low + i h for i = 1 ... N-1. 1: i = 0 ... N-1. */
  double accuracy; /* The order of the differences: 2, or 4 between walls. */
  double nu, eta, kappa, xi, gamma;
  double end;       /* The latest time that will be asked for. */
  double steps;     /* Equal steps to `end`. With FGLE_ADAPTIVE, 0 lets it find them. */
  double rank;      /* For the two FGLE_LOWRANK methods. */
  double substeps;  /* For the same two: RK4 steps in each substep, or 0 for as many as accuracy needs. */
  double tolerance; /* For FGLE_ADAPTIVE. */
  double low[3], high[3], intervals[3], order[3];
} fgle_settings;

#define FGLE_SETTINGS_COUNT 26

enum fgle_quantity {
  FGLE_FROBENIUS = 0, /* sqrt(sum |u|^2). The others are for solvers only. */
  FGLE_NORM = 1,      /* The discrete L2 norm. */
  FGLE_TIME = 2,
  FGLE_STEPS = 3,
  FGLE_ERROR_ESTIMATE = 4, /* FGLE_ADAPTIVE: the relative error of the state. */
  FGLE_BLOW_UP_TIME = 5,   /* After FGLE_BLOW_UP. */
  FGLE_STIFFNESS = 6,      /* The largest step * |kappa + i xi| * |u|^2 at a fixed step. Above 1 it is too long. */
  FGLE_RANK_ERROR = 7,     /* At a fixed rank: the summed local errors from the rank ... */
  FGLE_STEP_ERROR = 8,     /* ... and from the splitting. The larger one limits the accuracy. */
  FGLE_WORKING_TIME = 9,   /* For progress. FGLE_ADAPTIVE goes back in time when it refines. */
  FGLE_WORKING_RANK = 10,
  FGLE_ADVISED_STEPS = 11,   /* If `steps` are too few for the reaction, a count that will do; and otherwise 0. */
  FGLE_CAUSE = 12,           /* An fgle_cause: why the first result that missed the tolerance did so. */
  FGLE_UNRESOLVED_TIME = 13, /* When the solution became finer than the grid, or 0. */
  FGLE_DECAYED_TIME = 14,    /* The first result that had decayed to the level of rounding, or 0. */
  FGLE_ROUNDING_ERROR = 15,  /* The relative error from rounding in the linear flow, which no count of steps lowers. */
  FGLE_PEAK = 16,            /* The largest |u|. */
  FGLE_INTEGRAL_ERROR = 17,  /* With FGLE_AUTO: that of the last fgle_integrate, as a share of its bound. */
  FGLE_DISPERSION = 18,      /* The integrals of conj(u) (-Du) and of |u|^4, several times as quick as by */
  FGLE_QUARTIC = 19          /* fgle_integrate. FGLE_BAD_ARGUMENT where only that function can take them. */
};

enum fgle_cause {
  FGLE_CAUSE_NONE = 0,
  FGLE_CAUSE_SENSITIVITY = 1, /* The equation amplifies rounding, as in chaos. */
  FGLE_CAUSE_ROUNDING = 2,    /* Rounding is too large even so. */
  FGLE_CAUSE_RANK = 3,        /* Memory limits the rank. */
  FGLE_CAUSE_WORK = 4,        /* Shorter steps have stopped bringing the error down. */
  FGLE_CAUSE_SPACE = 5,       /* With FGLE_AUTO: more nodes bring it down too slowly, or there can be no more. */
  FGLE_CAUSE_DATA = 6         /* With FGLE_AUTO: the initial values or a term has a feature too narrow for any nodes. */
};

int32_t fgle_version(void);

/* Memory for the host's arrays, aligned to 64 bytes. 0 if there is no room. */
fgle_address fgle_alloc(uint32_t bytes);
int32_t fgle_free(fgle_address block);

/* ---- Solving ---- */

/*
 * About how many bytes a solver will need; for FGLE_ADAPTIVE, at least. `length` counts the doubles of all records.
 * FGLE_FULL_LIE, FGLE_FULL_STRANG and FGLE_ADAPTIVE take every problem. The others take no potential, no reaction and no
 * isotropic operator. FGLE_LBDF2 takes one or two axes; the FGLE_LOWRANK methods take two, and no source.
 */
double fgle_memory_needed_for(fgle_address records, int32_t length);
fgle_handle fgle_create_from(fgle_address records, int32_t length);
/* The same from an fgle_settings. `count` is FGLE_SETTINGS_COUNT. */
double fgle_memory_needed(fgle_address settings, int32_t count);
fgle_handle fgle_create(fgle_address settings, int32_t count);
/* Frees a solver or a field. */
int32_t fgle_destroy(fgle_handle handle);

/*
 * Gives the initial values at all unknowns, as one complex array. The terms of the equation are then tried, and after
 * FGLE_NOT_FINITE the solver serves only fgle_locate. The same holds for the last call of fgle_supply.
 */
int32_t fgle_set_values(fgle_handle solver, fgle_address values);

/*
 * Or lets the solver ask for the values that it needs, which for a low-rank method on a large grid are few:
 *
 *   status = fgle_begin_sampling(solver, 0);
 *   while (status == FGLE_MORE) { fgle_request(...); evaluate there; status = fgle_supply(...); }
 *
 * With `every_point`, the factors are checked at every point and not on a scan.
 *
 * A subgrid is a run of int32_t: a count for each axis, then for each axis that many indices of unknowns, from 0.
 * fgle_request returns its length, and writes it only if `capacity` is at least that.
 * fgle_supply takes the complex array of the values where those indices cross.
 */
int32_t fgle_begin_sampling(fgle_handle solver, int32_t every_point);
int32_t fgle_request(fgle_handle solver, fgle_address subgrid, int32_t capacity);
int32_t fgle_supply(fgle_handle solver, fgle_address values);
/*
 * Returns the number of points along an axis that those indices refer to, and writes them as doubles if `capacity` is at
 * least that. With FGLE_AUTO, any fgle_supply may move the solver on to more points.
 */
int32_t fgle_coordinates(fgle_handle solver, int32_t axis, fgle_address points, int32_t capacity);

/*
 * Goes on to `time`; with fixed steps, to the nearest step. A `budget` above 0 returns FGLE_MORE after that many steps
 * of work, and the next call must have the same `time`. The budget does not change the result.
 */
int32_t fgle_advance(fgle_handle solver, double time, int32_t budget);

/*
 * The whole state as doubles, at any stage after the initial values. fgle_save returns their number, and writes them only
 * if `capacity` is at least that. fgle_load takes the place of the initial values in a new solver with equal settings.
 */
int32_t fgle_save(fgle_handle solver, fgle_address state, int32_t capacity);
int32_t fgle_load(fgle_handle solver, fgle_address state, int32_t length);

/*
 * The same through a small buffer, for a state that fills much of the memory. fgle_save_part writes the doubles from
 * number `first` on, `length` of them or as many as are left, and returns the length of the whole state.
 * fgle_load_part takes the parts in order, and returns FGLE_MORE until it has them all. The first part must hold at least
 * as many doubles as the third double of the state says, or all of a state whose first double is 1.
 */
int32_t fgle_save_part(fgle_handle solver, fgle_address state, int32_t first, int32_t length);
int32_t fgle_load_part(fgle_handle solver, fgle_address state, int32_t length);

/* ---- Reading ---- */

/* An fgle_quantity. None is negative. */
double fgle_get(fgle_handle handle, int32_t quantity);
/* The unknowns on an axis. */
int32_t fgle_size(fgle_handle field, int32_t axis);
/* The columns of an axis's basis, or 0 if the field is the full grid. */
int32_t fgle_rank(fgle_handle field, int32_t axis);
/* Writes the values on a subgrid, or on the whole grid if `subgrid` is 0. */
int32_t fgle_read_values(fgle_handle field, fgle_address subgrid, fgle_address values);
/*
 * Writes complex arrays one after another: the core (rank_0, rank_1, ...), then each basis (size, rank).
 * With two axes, u = basis_0 core basis_1^T, with no conjugate.
 */
int32_t fgle_read_factors(fgle_handle field, fgle_address factors);
/* Writes up to `capacity` leading singular values of the unfolding along an axis, and returns how many. */
int32_t fgle_singular_values(fgle_handle field, int32_t axis, fgle_address values, int32_t capacity);

/*
 * Both take a program in all fgle_symbols, and evaluate it at a solver's present state. They may return FGLE_NOT_FINITE.
 * fgle_integrate writes three doubles: the real and the imaginary part of its integral over the domain, and a bound on the
 * integral of its modulus. fgle_compare writes two: the L2 norm of u minus the program's values, and that of those values.
 */
int32_t fgle_integrate(fgle_handle solver, fgle_address program, int32_t length, fgle_address result);
int32_t fgle_compare(fgle_handle solver, fgle_address program, int32_t length, fgle_address result);

/*
 * With FGLE_AUTO, a new field: a state on the grid with these `intervals`, an int32_t for each axis. `state` is the solver
 * itself, a field that was copied from it at any time, or 0 for the initial values. With several axes the field has factors.
 */
fgle_handle fgle_on_grid(fgle_handle solver, fgle_handle state, fgle_address intervals);

/* Where a formula had no finite value. */
typedef struct fgle_place {
  double tag;         /* The fgle_tag of the term, or 0 for the program of fgle_integrate or fgle_compare. */
  double instruction; /* From 1, as fgle_evaluate gives it. */
  double t;           /* As the formula saw it. */
  double index[3];    /* Of the unknown along each axis. */
  double u[2];        /* The value that the formula saw there, or 0 if it reads none. */
  double point[3];    /* The coordinates. With FGLE_AUTO, only they say where. */
} fgle_place;

/* Writes the fgle_place of a solver's latest FGLE_NOT_FINITE. */
int32_t fgle_locate(fgle_handle solver, fgle_address place);

/* ---- Fields of the host's own, to compare and extrapolate results ---- */

/*
 * `shape` and `ranks` are int32_t for each axis. `data` is as from fgle_read_factors or, if `ranks` is 0, the grid.
 * A field with one axis has no factors.
 */
fgle_handle fgle_field(int32_t axes, fgle_address shape, fgle_address ranks, fgle_address data);
/* A new field: this one on a subgrid. */
fgle_handle fgle_restrict(fgle_handle field, fgle_address subgrid);
/*
 * A new field: this one with `intervals` intervals along one axis, whose unknowns lie as an fgle_boundary says.
 * It is interpolated by Fourier series if periodic, by cosine series if Neumann, and by polynomials of degree 7 between
 * Dirichlet walls. Factors stay factors.
 */
fgle_handle fgle_resample(fgle_handle field, int32_t axis, int32_t boundary, int32_t intervals);
/* A new field: the sum of up to 64 fields on one grid, each times a double. */
fgle_handle fgle_combine(int32_t count, fgle_address fields, fgle_address weights);

/* ---- Formulas ---- */

/*
 * A program is a run of instructions for a stack of complex numbers, in postfix order. An operation takes as many
 * arguments off the stack as its code has hundreds, the last one from the top, and pushes its result. One value must be
 * left. Later versions only add operations.
 */
enum fgle_operation {
  FGLE_OP_NUMBER = 0,    /* Pushes the immediate, which is finite, ... */
  FGLE_OP_IMAGINARY = 1, /* ... or i times it, ... */
  FGLE_OP_VARIABLE = 2,  /* ... or the variable with that number, from 0. */

  FGLE_OP_NEGATE = 100, FGLE_OP_CONJ = 101, FGLE_OP_REAL = 102, FGLE_OP_IMAG = 103, FGLE_OP_ABS = 104,
  FGLE_OP_ANGLE = 105, FGLE_OP_SIGN = 106, FGLE_OP_EXP = 107, FGLE_OP_LOG = 108, FGLE_OP_LOG2 = 109,
  FGLE_OP_LOG10 = 110, FGLE_OP_SQRT = 111, FGLE_OP_SIN = 112, FGLE_OP_COS = 113, FGLE_OP_TAN = 114, FGLE_OP_SEC = 115,
  FGLE_OP_CSC = 116, FGLE_OP_COT = 117, FGLE_OP_SINH = 118, FGLE_OP_COSH = 119, FGLE_OP_TANH = 120,
  FGLE_OP_SECH = 121, FGLE_OP_CSCH = 122, FGLE_OP_COTH = 123, FGLE_OP_ASIN = 124, FGLE_OP_ACOS = 125,
  FGLE_OP_ATAN = 126, FGLE_OP_ASINH = 127, FGLE_OP_ACOSH = 128, FGLE_OP_ATANH = 129, FGLE_OP_SINC = 130,
  /* These give NaN for an argument that is not real. */
  FGLE_OP_NOT = 131, FGLE_OP_FLOOR = 132, FGLE_OP_CEIL = 133, FGLE_OP_TRUNC = 134, FGLE_OP_ROUND = 135,
  FGLE_OP_HEAVISIDE = 136,
  /* The argument is a seed, and may not depend on a variable or on noise. */
  FGLE_OP_RAND = 137, FGLE_OP_RANDN = 138, FGLE_OP_NOISE = 139,
  /* These give NaN for an argument that is not real. */
  FGLE_OP_GAMMA = 140, FGLE_OP_ERF = 141,

  FGLE_OP_ADD = 200, FGLE_OP_SUBTRACT = 201, FGLE_OP_MULTIPLY = 202, FGLE_OP_DIVIDE = 203, FGLE_OP_POWER = 204,
  FGLE_OP_COMPLEX = 205,
  /* These give NaN for an argument that is not real. */
  FGLE_OP_LESS = 206, FGLE_OP_LESS_EQUAL = 207, FGLE_OP_GREATER = 208, FGLE_OP_GREATER_EQUAL = 209,
  FGLE_OP_EQUAL = 210, FGLE_OP_NOT_EQUAL = 211, FGLE_OP_AND = 212, FGLE_OP_OR = 213, FGLE_OP_ATAN2 = 214,
  FGLE_OP_HYPOT = 215, FGLE_OP_MIN = 216, FGLE_OP_MAX = 217, FGLE_OP_MOD = 218,

  FGLE_OP_WHERE = 300
};

typedef struct fgle_instruction {
  double operation; /* An fgle_operation. */
  double immediate; /* 0 for an operation that has arguments. */
} fgle_instruction;

typedef struct fgle_variable {
  fgle_address numbers; /* In C order: one for each position of the subgrid along the axes that it varies along. */
  int32_t axes;         /* Those axes, as a sum of 1, 2 and 4. With 0 it is a single number. */
  int32_t is_complex;   /* 0: a number is one double. 1: it is two. */
} fgle_variable;

/*
 * Writes the complex array of a program's values on a subgrid of one to three axes. The subgrid's counts give the shape,
 * and its indices matter only to noise. The program has `length` instructions. There are `count` variables, at most 16,
 * and none may overlap `values`.
 *
 * Returns 0 if every value is finite. Otherwise it returns the number, from 1, of the instruction at which the first
 * offending value ceased to be finite.
 */
int32_t fgle_evaluate(fgle_address program, int32_t length, int32_t axes, fgle_address subgrid, fgle_address variables,
                      int32_t count, fgle_address values);

/* After a trap: 1 if memory ran out, and otherwise 0. */
int32_t fgle_fault(void);

#ifdef __cplusplus
}
#endif

#endif
