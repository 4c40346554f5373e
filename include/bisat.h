/* The C interface of bisat: IPASIR, and all else that the solver can do.
 *
 * The functions here and in ipasir.h take the same solvers. Strings are UTF-8. */

#ifndef BISAT_H
#define BISAT_H

#include <stddef.h>
#include <stdint.h>

#include "ipasir.h"

#ifdef __cplusplus
extern "C" {
#endif

/* A new solver, configured by the name of a preset or the path of a TOML file, to be freed with
 * ipasir_release. BISAT_CONFIG is not read.
 *
 * On failure it returns NULL and, unless `error` is NULL, writes the cause there: at most `size`
 * bytes, the final 0 included. */
void *bisat_init(const char *preset_or_path, char *error, size_t size);

/* The same, configured by TOML text. What the text leaves out has its default, so an empty text
 * gives a solver without inprocessing. */
void *bisat_init_toml(const char *toml, char *error, size_t size);

/* bisat_push opens a scope. The clauses added in it hold until the matching bisat_pop. Scopes nest
 * to any depth. Both calls end the last answer, so read its model or failed assumptions first.
 * Assumptions and a constraint that wait for the next ipasir_solve stay as they are.
 *
 * Both return 1, or 0 after an error. A pop without an open scope is an error, and so is either call
 * before the last clause has its 0. The solver could then only guess which clauses are meant, so as
 * after any error it prints the cause, and ipasir_solve returns 0 from then on. */
int bisat_push(void *solver);
int bisat_pop(void *solver);

/* The number of open scopes, or -1 after an error. */
int64_t bisat_scopes(void *solver);

/* Appends a literal to the constraint: a clause that holds for the next ipasir_solve only. 0 ends
 * it, and to solve before that is an error. As in CaDiCaL, a second constraint replaces the first,
 * and an empty one makes the query unsatisfiable. */
void bisat_constrain(void *solver, int32_t lit_or_zero);

/* After 20: 1 if the refutation used the constraint, else 0. */
int bisat_constraint_failed(void *solver);

/* Says that ipasir_failed or bisat_constraint_failed will be called. This is never needed. But until
 * the first such call the solver may treat long-lived assumptions as unit clauses, and that call
 * then solves its query again, without callbacks, to see which of them it needs. */
void bisat_expect_cores(void *solver);

/* Propagates the waiting assumptions through the clauses, those of open scopes too, without a
 * search. It uses the assumptions up, and leaves the last answer and a constraint as they are.
 *
 * Returns 20 at a conflict, 0 without one, and -1 after an error. Unless they are NULL, `lits` and
 * `size` get the assumptions and the implied literals, the fixed ones first. The array is the
 * solver's, and lasts until its next bisat_propagate or its release.
 *
 * The first call makes a copy of the clauses. If that is before the first ipasir_solve, every call
 * finds at least what unit propagation finds on the clauses as they were given. */
int bisat_propagate(void *solver, const int32_t **lits, size_t *size);

/* 1 if the literal is known to be true in all models of the clauses outside scopes, -1 if it is
 * known to be false, else 0. */
int bisat_fixed(void *solver, int32_t lit);

/* After 10: bisat_flippable returns 1 if the model still satisfies the clauses, the assumptions and
 * the constraint with the other value of this variable, else 0. bisat_flip returns the same, and if
 * it is 1, changes that value and no other. They work on the same copy as bisat_propagate. */
int bisat_flippable(void *solver, int32_t lit);
int bisat_flip(void *solver, int32_t lit);

/* bisat_phase makes the search try this literal before its negation, until bisat_unphase is called
 * with either. */
void bisat_phase(void *solver, int32_t lit);
void bisat_unphase(void *solver, int32_t lit);

/* A frozen variable is not eliminated. That is never needed, but saves work if later clauses are
 * sure to use it. As in CaDiCaL, each freeze needs its own melt. bisat_frozen returns 1 or 0. */
void bisat_freeze(void *solver, int32_t lit);
void bisat_melt(void *solver, int32_t lit);
int bisat_frozen(void *solver, int32_t lit);

/* The largest variable in any clause or query so far, or 0. */
int32_t bisat_max_variable(void *solver);

/* Writes a proof to the file at `path`. It must be called before the first clause. `format` is
 * "drat", "binary-drat", "lrat", "binary-lrat" or "idrup". Only IDRUP covers assumptions, scopes
 * and constraints, and LRAT needs all clauses before the first ipasir_solve.
 *
 * Each ipasir_solve ends by writing the proof out. So do bisat_flush_proof and ipasir_release, which
 * closes the file. Both functions return 1, or 0 after an error, which disables the solver: no
 * answer is given without the proof that was asked for. */
int bisat_set_proof(void *solver, const char *path, const char *format);
int bisat_flush_proof(void *solver);

/* Promises that no later clause or assumption has a variable beyond `largest`. With DRAT or LRAT,
 * techniques define variables of their own only after this call. */
void bisat_limit_variables(void *solver, int32_t largest);

/* The number of models in decimal, or NULL after a limit, the terminate callback or an error. The
 * string is the solver's, and lasts until its next bisat_count or its release.
 *
 * Models that agree on the `size` variables at `shown` count as one. If `shown` is NULL, they are
 * those from 1 to the largest so far. Like ipasir_solve, it sees the open scopes, uses up the
 * assumptions and ends the last answer. A constraint goes on waiting. The solver keeps its models. */
const char *bisat_count(void *solver, const int32_t *shown, size_t size);

/* Calls `visit` once for each of those models, with a literal for each shown variable, in order. If
 * `cubes` is not 0, they are disjoint partial models: a variable that one lacks takes both values.
 * `visit` returns 0 to go on, and must not use the solver.
 *
 * Returns 1 if all models have been visited, else 0. */
int bisat_enumerate(void *solver, const int32_t *shown, size_t size, int cubes, void *data,
                    int (*visit)(void *data, const int32_t *lits, size_t size));

/* Limits each later ipasir_solve, which returns 0 at the limit and leaves the solver usable. `name`
 * is "conflicts", "decisions", "propagations", "ticks" or "milliseconds". A negative limit lifts it.
 * Returns 1, or 0 for any other name. */
int bisat_set_limit(void *solver, const char *name, int64_t limit);

/* A counter over all queries, by its key in the file of `bisat solve --stats`, such as "conflicts"
 * or "eliminated". Returns -1 for any other name, and after an error of the solver. */
int64_t bisat_statistic(void *solver, const char *name);

/* The running search, for the length of one callback of a propagator. */
typedef struct bisat_control bisat_control;

/* A constraint that takes part in the search, after IPASIR-UP. docs/propagators.md has the rules.
 * Any function may be NULL, and none may use the solver. A clause that one returns ends with 0, and
 * is copied before the next callback. */
typedef struct bisat_propagator {
    /* These observed literals have become true. They stand until a backtrack undoes their level. */
    void (*on_assignments)(void *data, bisat_control *control, const int32_t *lits, size_t size);
    void (*on_new_level)(void *data, bisat_control *control);
    void (*on_backtrack)(void *data, bisat_control *control, size_t level);
    /* A literal that the assignments imply, or 0. */
    int32_t (*propagate)(void *data, bisat_control *control);
    /* A clause with that literal, and otherwise only literals that were false by then. */
    const int32_t *(*reason)(void *data, bisat_control *control, int32_t lit);
    /* A clause to add, or NULL. It holds for good, unless `*is_forgettable` is set to 1. */
    const int32_t *(*next_clause)(void *data, bisat_control *control, int *is_forgettable);
    /* The next decision, or 0 to let the solver choose. */
    int32_t (*decide)(void *data, bisat_control *control);
    /* 1 to accept a model, given by the observed variables in order. After 0 a clause must follow. */
    int (*check_model)(void *data, bisat_control *control, const int32_t *model, size_t size);
    int are_reasons_forgettable;
} bisat_propagator;

/* Connects a copy of `propagator` in the place of any other, or none if it is NULL. It observes
 * nothing yet. A propagator that breaks a rule is an error: the solver prints the cause, and
 * ipasir_solve returns 0 from then on. So is counting while one is connected.
 *
 * bisat_observe lets it see and use the literal's variable, and bisat_ignore undoes that.
 *
 * The first two return 1, or 0 after an error. */
int bisat_set_propagator(void *solver, void *data, const bisat_propagator *propagator);
int bisat_observe(void *solver, int32_t lit);
void bisat_ignore(void *solver, int32_t lit);

/* Within a callback: whether an observed variable has its value by a decision or an assumption. */
int bisat_control_is_decision(const bisat_control *control, int32_t lit);

/* Within a callback: observes a variable below 2^30, which may be new. */
void bisat_control_observe(bisat_control *control, int32_t lit);

/* Within a callback: has the search go back to `level`, if it is above that. A propagation, a
 * decision or an accepted model that the callback returns is then dropped. */
void bisat_control_backtrack(bisat_control *control, size_t level);

/* Within a callback: ends the query as an error, with a cause to print, or NULL. */
void bisat_control_fail(bisat_control *control, const char *cause);

#ifdef __cplusplus
}
#endif

#endif
