/* The C interface of bisat: IPASIR, with configuration, limits and statistics added.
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

/* Limits each later ipasir_solve, which returns 0 at the limit and leaves the solver usable. `name`
 * is "conflicts", "decisions", "propagations", "ticks" or "milliseconds". A negative limit lifts it.
 * Returns 1, or 0 for any other name. */
int bisat_set_limit(void *solver, const char *name, int64_t limit);

/* A counter over all queries, by its key in the file of `bisat solve --stats`, such as "conflicts"
 * or "eliminated". Returns -1 for any other name, and after an error of the solver. */
int64_t bisat_statistic(void *solver, const char *name);

#ifdef __cplusplus
}
#endif

#endif
