/* A C client of libbisat. .ci/run links it against the installed libraries, static and shared, and
 * runs it under Valgrind. With the argument "disabled" it expects BISAT_CONFIG to be bad. */

#define _POSIX_C_SOURCE 200809L

#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include <bisat.h>

#define CHECK(condition) \
    ((condition) ? (void)0 : (fprintf(stderr, "line %d: %s\n", __LINE__, #condition), exit(1)))
#define ADD(solver, ...) add_clause(solver, (const int32_t[]){__VA_ARGS__, 0})
#define CONSTRAIN(solver, ...) constrain(solver, (const int32_t[]){__VA_ARGS__, 0})

enum { UNKNOWN = 0, SAT = 10, UNSAT = 20, THREADS = 4, MAX_LEARNT = 8 };

static void add_clause(void *solver, const int32_t *lit) {
    do ipasir_add(solver, *lit);
    while (*lit++);
}

static void constrain(void *solver, const int32_t *lit) {
    do bisat_constrain(solver, *lit);
    while (*lit++);
}

static int32_t sits(int holes, int pigeon, int hole) { return 1 + pigeon * holes + hole; }

/* One pigeon more than holes. The last needs a hole only if the returned literal is true. */
static int32_t add_pigeons(void *solver, int holes) {
    int32_t crowded = sits(holes, holes + 1, 0);
    for (int pigeon = 0; pigeon <= holes; pigeon++) {
        for (int hole = 0; hole < holes; hole++) ipasir_add(solver, sits(holes, pigeon, hole));
        if (pigeon == holes) ipasir_add(solver, -crowded);
        ipasir_add(solver, 0);
        for (int hole = 0; hole < holes; hole++)
            for (int other = 0; other < pigeon; other++)
                ADD(solver, -sits(holes, pigeon, hole), -sits(holes, other, hole));
    }
    return crowded;
}

static void test_queries(void) {
    void *solver = ipasir_init();
    CHECK(ipasir_val(solver, 1) == 0);
    ADD(solver, -1, 2);
    ADD(solver, -2, INT32_MAX);
    ipasir_assume(solver, 1);
    CHECK(ipasir_solve(solver) == SAT);
    CHECK(ipasir_val(solver, 2) == 2 && ipasir_val(solver, -2) == 2);
    CHECK(ipasir_val(solver, INT32_MAX) == INT32_MAX);
    CHECK(abs(ipasir_val(solver, 77)) == 77);

    ipasir_assume(solver, 5);
    ipasir_assume(solver, 1);
    ipasir_assume(solver, -INT32_MAX);
    CHECK(ipasir_solve(solver) == UNSAT);
    CHECK(ipasir_failed(solver, 1) && ipasir_failed(solver, -INT32_MAX));
    CHECK(!ipasir_failed(solver, 5) && !ipasir_failed(solver, -1));

    CHECK(ipasir_solve(solver) == SAT); /* assumptions last for one query */
    ipasir_add(solver, 0);
    CHECK(ipasir_solve(solver) == UNSAT);
    ipasir_release(solver);
}

static void test_scopes(void) {
    void *solver = ipasir_init();
    bisat_expect_cores(solver);
    ADD(solver, 1, INT32_MAX);
    CHECK(bisat_push(solver));
    ADD(solver, -1);
    ipasir_assume(solver, 5);
    ipasir_assume(solver, -INT32_MAX);
    CHECK(bisat_push(solver) && bisat_scopes(solver) == 2); /* the assumptions still wait */
    CHECK(ipasir_solve(solver) == UNSAT);
    CHECK(ipasir_failed(solver, -INT32_MAX) && !ipasir_failed(solver, 5));
    ipasir_add(solver, 0);
    CHECK(ipasir_solve(solver) == UNSAT);
    CHECK(bisat_pop(solver) && ipasir_solve(solver) == SAT && ipasir_val(solver, 1) == -1);
    CHECK(bisat_pop(solver) && bisat_scopes(solver) == 0 && ipasir_val(solver, 1) == 0);
    ipasir_assume(solver, -INT32_MAX);
    CHECK(ipasir_solve(solver) == SAT && ipasir_val(solver, 1) == 1);
    ipasir_release(solver);
}

static void test_constraints(void) {
    void *solver = ipasir_init();
    ADD(solver, -1);
    CONSTRAIN(solver, 1, 2);
    ipasir_assume(solver, -2);
    CHECK(ipasir_solve(solver) == UNSAT);
    CHECK(bisat_constraint_failed(solver) && ipasir_failed(solver, -2));
    ipasir_assume(solver, -2);
    CHECK(ipasir_solve(solver) == SAT && !bisat_constraint_failed(solver)); /* it is gone */

    CONSTRAIN(solver, 1);
    CONSTRAIN(solver, 1, 3); /* replaces the first */
    CHECK(ipasir_solve(solver) == SAT && ipasir_val(solver, 3) == 3);
    CONSTRAIN(solver, 2, 3);
    ipasir_assume(solver, 1);
    CHECK(ipasir_solve(solver) == UNSAT && !bisat_constraint_failed(solver));
    bisat_constrain(solver, 0);
    CHECK(ipasir_solve(solver) == UNSAT && bisat_constraint_failed(solver));
    CHECK(ipasir_solve(solver) == SAT);
    ipasir_release(solver);
}

static int count_down(void *polls) { return --*(int *)polls <= 0; }

static void count_learnt(void *count, int32_t *clause) {
    int length = 0;
    while (clause[length]) length++;
    CHECK(length <= MAX_LEARNT);
    ++*(int *)count;
}

static void test_terminate(void) {
    void *solver = ipasir_init();
    int32_t crowded = add_pigeons(solver, 12);
    int polls = 3;
    ipasir_set_terminate(solver, &polls, count_down);
    ipasir_assume(solver, crowded);
    CHECK(ipasir_solve(solver) == UNKNOWN && polls <= 0);
    ipasir_set_terminate(solver, NULL, NULL);
    ipasir_assume(solver, -crowded);
    CHECK(ipasir_solve(solver) == SAT);
    ipasir_release(solver);
}

static void *refute_pigeons(void *learnt) {
    void *solver = ipasir_init();
    int32_t crowded = add_pigeons(solver, 6);
    ipasir_set_learn(solver, learnt, MAX_LEARNT, count_learnt);
    ipasir_assume(solver, crowded);
    CHECK(ipasir_solve(solver) == UNSAT && ipasir_failed(solver, crowded));
    ipasir_set_learn(solver, NULL, 0, NULL);
    CHECK(ipasir_solve(solver) == SAT && ipasir_val(solver, crowded) == -crowded);
    ipasir_release(solver);
    return NULL;
}

/* Solvers that share nothing learn the same side by side as one does alone. */
static void test_learning_on_threads(void) {
    int alone = 0, learnt[THREADS] = {0};
    pthread_t threads[THREADS];
    refute_pigeons(&alone);
    CHECK(alone > 0);
    for (int i = 0; i < THREADS; i++)
        CHECK(pthread_create(&threads[i], NULL, refute_pigeons, &learnt[i]) == 0);
    for (int i = 0; i < THREADS; i++) CHECK(pthread_join(threads[i], NULL) == 0 && learnt[i] == alone);
}

static void test_configuration(void) {
    char error[80] = "", tiny[4] = "";
    void *solver = bisat_init_toml("strategy.name = 'base'\n[[technique]]\nname = 'bve'", NULL, 0);
    add_pigeons(solver, 3);
    CHECK(ipasir_solve(solver) == SAT && bisat_statistic(solver, "eliminated") > 0);
    ipasir_release(solver);

    solver = bisat_init("vanilla", error, sizeof error);
    add_pigeons(solver, 3);
    CHECK(ipasir_solve(solver) == SAT && bisat_statistic(solver, "eliminated") == 0);
    CHECK(bisat_statistic(solver, "queries") == 1 && bisat_statistic(solver, "querys") == -1);
    ipasir_release(solver);

    CHECK(!bisat_init_toml("seed = 1\nsede = 2", error, sizeof error) && strstr(error, ":2: "));
    CHECK(!bisat_init("dny", error, sizeof error) && strstr(error, "no preset or file `dny`"));
    CHECK(!bisat_init("dny", tiny, sizeof tiny) && strcmp(tiny, "the") == 0);
    CHECK(!bisat_init(NULL, error, sizeof error) && !bisat_init_toml("\xff", NULL, 0));
}

static void test_limits(void) {
    const char *names[] = {"conflicts", "decisions", "propagations", "ticks", "milliseconds"};
    void *solver = ipasir_init();
    int32_t crowded = add_pigeons(solver, 14);
    for (size_t i = 0; i < sizeof names / sizeof *names; i++) {
        CHECK(bisat_set_limit(solver, names[i], 20));
        ipasir_assume(solver, crowded);
        CHECK(ipasir_solve(solver) == UNKNOWN);
        CHECK(i > 0 || bisat_statistic(solver, "conflicts") >= 20);
        CHECK(bisat_set_limit(solver, names[i], -1));
    }
    CHECK(!bisat_set_limit(solver, "patience", 1) && !bisat_set_limit(solver, NULL, 1));
    ipasir_assume(solver, -crowded);
    CHECK(ipasir_solve(solver) == SAT);
    ipasir_release(solver);
}

/* Adds up the models of cubes over three variables, and has had enough at 100. */
static int add_models(void *total, const int32_t *lits, size_t size) {
    for (size_t at = 0; at < size; at++) CHECK(abs(lits[at]) >= 1 && abs(lits[at]) <= 3);
    return (*(int *)total += 8 >> size) >= 100;
}

static void test_counting(void) {
    void *solver = ipasir_init();
    const int32_t shown[] = {1, 2, 3};
    ADD(solver, 1, 2, 3);
    ADD(solver, -1, 70);
    CHECK(strcmp(bisat_count(solver, NULL, 0), "737869762948382064640") == 0);
    CHECK(strcmp(bisat_count(solver, shown, 0), "1") == 0);
    CHECK(bisat_push(solver));
    ADD(solver, -70);
    ipasir_assume(solver, -2);
    CHECK(strcmp(bisat_count(solver, shown, 3), "1") == 0);
    CHECK(bisat_pop(solver));
    for (int cubes = 0; cubes < 2; cubes++) {
        int total = 0;
        CHECK(bisat_enumerate(solver, shown, 3, cubes, &total, add_models) && total == 7);
    }
    int nearly_enough = 98;
    CHECK(!bisat_enumerate(solver, shown, 3, 0, &nearly_enough, add_models) && nearly_enough == 100);
    CHECK(bisat_set_limit(solver, "ticks", 0) && bisat_count(solver, shown, 3) == NULL);
    ipasir_release(solver);
}

static void test_propagation(void) {
    void *solver = ipasir_init();
    const int32_t *lits, expected[] = {4, 1, 2, 3};
    size_t size;
    ADD(solver, 4);
    ADD(solver, -1, 2);
    ADD(solver, -2, -4, 3);
    CHECK(ipasir_solve(solver) == SAT);
    ipasir_assume(solver, 1);
    CHECK(bisat_propagate(solver, &lits, &size) == UNKNOWN);
    CHECK(size == 4 && memcmp(lits, expected, sizeof expected) == 0);
    CHECK(ipasir_val(solver, 4) == 4 && bisat_max_variable(solver) == 4);
    CHECK(bisat_propagate(solver, &lits, &size) == UNKNOWN && size == 1); /* 1 is used up */
    CHECK(bisat_fixed(solver, 4) == 1 && bisat_fixed(solver, -4) == -1 && !bisat_fixed(solver, 1));
    CHECK(bisat_push(solver));
    ADD(solver, -3);
    ipasir_assume(solver, 1);
    CHECK(bisat_propagate(solver, NULL, NULL) == UNSAT && bisat_fixed(solver, 3) == 0);
    ipasir_release(solver);
}

static void test_phases_freezes_and_flips(void) {
    void *solver = ipasir_init();
    ADD(solver, 1, 2);
    ADD(solver, -2, 3);
    CHECK(!bisat_flip(solver, 1));
    for (int32_t lit = -3; lit <= 3; lit += 6) {
        bisat_phase(solver, lit);
        ipasir_assume(solver, 1);
        ipasir_assume(solver, -2);
        CHECK(ipasir_solve(solver) == SAT && ipasir_val(solver, 3) == lit);
    }
    CHECK(!bisat_flippable(solver, 1) && bisat_flippable(solver, 3) && ipasir_val(solver, 3) == 3);
    CHECK(bisat_flip(solver, 3) && ipasir_val(solver, 3) == -3 && !bisat_frozen(solver, 3));
    bisat_freeze(solver, 3);
    bisat_freeze(solver, -3);
    bisat_unphase(solver, 3);
    bisat_melt(solver, 3);
    CHECK(bisat_frozen(solver, 3));
    bisat_melt(solver, 3);
    CHECK(!bisat_frozen(solver, 3));
    ipasir_release(solver);
}

static void check_disabled(void *solver) {
    CHECK(ipasir_solve(solver) == UNKNOWN);
    CHECK(bisat_propagate(solver, NULL, NULL) == -1 && !bisat_flush_proof(solver));
    bisat_freeze(solver, 1);
    CHECK(!bisat_frozen(solver, 1) && !bisat_fixed(solver, 1) && !bisat_flip(solver, 1));
    ADD(solver, 1);
    CHECK(ipasir_solve(solver) == UNKNOWN);
    CHECK(ipasir_val(solver, 1) == 0 && !ipasir_failed(solver, 1));
    CHECK(!bisat_push(solver) && !bisat_pop(solver) && bisat_scopes(solver) == -1);
    CONSTRAIN(solver, 1);
    bisat_expect_cores(solver);
    CHECK(!bisat_constraint_failed(solver) && bisat_count(solver, NULL, 0) == NULL);
    ipasir_release(solver);
}

static void test_proofs(void) {
    /* A refutation in each format has these bytes. */
    const struct { const char *format, *bytes; size_t size; } proofs[] = {
        {"drat", "\n0\n", 3}, {"binary-drat", "\0a\0", 3}, {"lrat", " 0 ", 3},
        {"binary-lrat", "\0a", 2}, {"idrup", "s UNSATISFIABLE\n", 16},
    };
    char path[] = "/tmp/bisat-proof-XXXXXX";
    static char text[1 << 16];
    int file = mkstemp(path);
    for (size_t i = 0; i < sizeof proofs / sizeof *proofs; i++) {
        void *solver = ipasir_init();
        CHECK(bisat_set_proof(solver, path, proofs[i].format));
        bisat_limit_variables(solver, sits(3, 4, 0));
        int32_t crowded = add_pigeons(solver, 3);
        ADD(solver, crowded);
        CHECK(ipasir_solve(solver) == UNSAT && bisat_flush_proof(solver));
        ssize_t size = pread(file, text, sizeof text, 0), found = 0;
        for (ssize_t at = 0; at + (ssize_t)proofs[i].size <= size; at++)
            found += memcmp(text + at, proofs[i].bytes, proofs[i].size) == 0;
        CHECK(found > 0);
        ipasir_release(solver);
    }

    void *late = ipasir_init(), *unknown = ipasir_init(), *unwritable = ipasir_init();
    ADD(late, 1);
    CHECK(!bisat_set_proof(late, path, "drat") && !bisat_set_proof(unknown, path, "frat"));
    CHECK(pread(file, text, 1, 0) == 1); /* neither has emptied the file */
    CHECK(!bisat_set_proof(unwritable, "/", "drat"));
    check_disabled(late);
    check_disabled(unknown);
    check_disabled(unwritable);
    CHECK(close(file) == 0 && unlink(path) == 0);
}

static void test_misuse(void) {
    void *bad_literal = ipasir_init(), *bad_assumption = ipasir_init(), *open = ipasir_init();
    ADD(bad_literal, INT32_MIN);
    ipasir_assume(bad_assumption, 0);
    ipasir_add(open, 1);
    check_disabled(bad_literal);
    check_disabled(bad_assumption);
    check_disabled(open);
    check_disabled(NULL);
}

static void test_misuse_of_scopes(void) {
    void *solvers[5];
    for (int i = 0; i < 5; i++) solvers[i] = ipasir_init();
    CHECK(!bisat_pop(solvers[0]));
    ipasir_add(solvers[1], 1);
    CHECK(!bisat_push(solvers[1]));
    ipasir_add(solvers[1], 0);
    CHECK(bisat_push(solvers[2]));
    ipasir_add(solvers[2], 1);
    CHECK(!bisat_pop(solvers[2]));
    ipasir_add(solvers[2], 0);
    bisat_constrain(solvers[3], 1);
    CONSTRAIN(solvers[4], INT32_MIN);
    for (int i = 0; i < 5; i++) check_disabled(solvers[i]);
}

int main(int argc, char **argv) {
    CHECK(strncmp(ipasir_signature(), "bisat-", 6) == 0);
    if (argc > 1 && strcmp(argv[1], "disabled") == 0) {
        check_disabled(ipasir_init());
        return 0;
    }
    test_queries();
    test_scopes();
    test_constraints();
    test_counting();
    test_propagation();
    test_phases_freezes_and_flips();
    test_proofs();
    test_terminate();
    test_learning_on_threads();
    test_configuration();
    test_limits();
    test_misuse();
    test_misuse_of_scopes();
    return 0;
}
