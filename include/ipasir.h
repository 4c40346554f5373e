/* IPASIR, the common C interface of incremental SAT solvers, as libbisat exports it.
 *
 * A literal is a non-zero int32_t other than INT32_MIN. Solvers share nothing: each may be on its
 * own thread, and may move to another between calls. A callback must not call its own solver.
 *
 * IPASIR has no way to report an error. After a bad configuration, an invalid literal or an
 * exceeded limit, the solver prints the cause to standard error and ipasir_solve returns 0 from
 * then on. */

#ifndef BISAT_IPASIR_H
#define BISAT_IPASIR_H

#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* The name and version of the solver. */
const char *ipasir_signature(void);

/* A new solver. The environment variable BISAT_CONFIG names its preset or TOML file. */
void *ipasir_init(void);
void ipasir_release(void *solver);

/* Appends a literal to the open clause; 0 adds that clause to the formula. */
void ipasir_add(void *solver, int32_t lit_or_zero);

/* Assumes a literal for the next ipasir_solve only. */
void ipasir_assume(void *solver, int32_t lit);

/* 10 if satisfiable, 20 if unsatisfiable, 0 if stopped. */
int ipasir_solve(void *solver);

/* After 10: lit if it is true in the model, -lit if it is false. At any other time 0. */
int32_t ipasir_val(void *solver, int32_t lit);

/* After 20: 1 if the refutation used this assumption, else 0. */
int ipasir_failed(void *solver, int32_t lit);

/* The search polls the callback, and stops when it returns non-zero. NULL removes it. */
void ipasir_set_terminate(void *solver, void *data, int (*terminate)(void *data));

/* The callback gets each learnt clause of at most max_length literals, ended by 0 and valid until
 * it returns. NULL removes it. */
void ipasir_set_learn(void *solver, void *data, int max_length,
                      void (*learn)(void *data, int32_t *clause));

#ifdef __cplusplus
}
#endif

#endif
