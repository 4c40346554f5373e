/* A C client with user propagators. .ci/run links it against the installed library, and runs it
 * under Valgrind. */

#include <stdio.h>
#include <stdlib.h>

#include <bisat.h>

#define CHECK(condition) \
    ((condition) ? (void)0 : (fprintf(stderr, "line %d: %s\n", __LINE__, #condition), exit(1)))

enum { UNKNOWN = 0, SAT = 10, UNSAT = 20, HOLES = 4, SEATS = HOLES * (HOLES + 1), MAX_LEVELS = 64 };

/* The last pigeon needs a hole only if this is true. */
static const int32_t CROWDED = SEATS + 1;

/* Lets no two pigeons share a hole. Seat s is that of a pigeon in the hole (s - 1) % HOLES. */
typedef struct {
    int32_t trail[SEATS], cause[SEATS + 1], clause[3];
    size_t size, starts[MAX_LEVELS], level;
    int has_clause, reasons, decisions, rejections, owes_backtrack;
} Holes;

static int is_told(const Holes *holes, int32_t lit) {
    for (size_t at = 0; at < holes->size; at++)
        if (holes->trail[at] == lit) return 1;
    return 0;
}

static int clash(int32_t seat, int32_t other) {
    return seat > 0 && other > 0 && seat != other && (seat - other) % HOLES == 0;
}

static void on_assignments(void *data, bisat_control *control, const int32_t *lits, size_t size) {
    Holes *holes = data;
    for (size_t at = 0; at < size; at++) {
        CHECK(abs(lits[at]) <= SEATS && !is_told(holes, lits[at]) && !is_told(holes, -lits[at]));
        holes->decisions += bisat_control_is_decision(control, lits[at]);
        holes->trail[holes->size++] = lits[at];
    }
}

static void on_new_level(void *data, bisat_control *control) {
    Holes *holes = data;
    (void)control;
    CHECK(holes->level < MAX_LEVELS);
    holes->starts[holes->level++] = holes->size;
}

static void on_backtrack(void *data, bisat_control *control, size_t level) {
    Holes *holes = data;
    (void)control;
    CHECK(level < holes->level);
    holes->size = holes->starts[holes->level = level];
    if (holes->owes_backtrack == 2 && level == 0) holes->owes_backtrack = 0;
}

static int32_t propagate(void *data, bisat_control *control) {
    Holes *holes = data;
    (void)control;
    for (size_t at = 0; at < holes->size; at++)
        for (int32_t seat = 1; seat <= SEATS; seat++)
            if (clash(holes->trail[at], seat) && !is_told(holes, -seat)) {
                holes->cause[seat] = holes->trail[at];
                return -seat;
            }
    return 0;
}

static const int32_t *reason(void *data, bisat_control *control, int32_t lit) {
    Holes *holes = data;
    (void)control;
    holes->reasons++;
    holes->clause[0] = lit;
    holes->clause[1] = -holes->cause[-lit];
    return holes->clause;
}

static int32_t decide(void *data, bisat_control *control) {
    Holes *holes = data;
    if (holes->owes_backtrack == 1 && holes->level > 1) {
        holes->owes_backtrack = 2;
        bisat_control_backtrack(control, 0);
    }
    for (int32_t seat = 1; seat <= SEATS; seat++)
        if (!is_told(holes, seat) && !is_told(holes, -seat)) return seat;
    return 0;
}

static int check_model(void *data, bisat_control *control, const int32_t *model, size_t size) {
    Holes *holes = data;
    if (size < SEATS) {
        for (int32_t seat = 1; seat <= SEATS; seat++) bisat_control_observe(control, seat);
        return 0;
    }
    for (size_t first = 0; first < size; first++)
        for (size_t second = 0; second < first; second++)
            if (clash(model[first], model[second])) {
                holes->clause[0] = -model[first];
                holes->clause[1] = -model[second];
                holes->has_clause = 1;
                holes->rejections++;
                return 0;
            }
    return 1;
}

static const int32_t *next_clause(void *data, bisat_control *control, int *is_forgettable) {
    Holes *holes = data;
    (void)control;
    if (!holes->has_clause) return NULL;
    holes->has_clause = 0;
    *is_forgettable = holes->rejections % 2;
    return holes->clause;
}

static void *pigeons(const char *preset, Holes *holes, const bisat_propagator *propagator) {
    void *solver = bisat_init(preset, NULL, 0);
    for (int32_t seat = 1; seat <= SEATS; seat++) {
        ipasir_add(solver, seat);
        if (seat == SEATS) ipasir_add(solver, -CROWDED);
        if (seat % HOLES == 0) ipasir_add(solver, 0);
    }
    CHECK(bisat_set_propagator(solver, holes, propagator));
    return solver;
}

static void check_answers(void *solver) {
    CHECK(ipasir_solve(solver) == SAT);
    for (int32_t seat = 1; seat <= SEATS; seat++)
        for (int32_t other = 1; other < seat; other++)
            CHECK(!clash(ipasir_val(solver, seat), ipasir_val(solver, other)));
    ipasir_assume(solver, CROWDED + 1);
    ipasir_assume(solver, CROWDED);
    CHECK(ipasir_solve(solver) == UNSAT);
    CHECK(ipasir_failed(solver, CROWDED) && !ipasir_failed(solver, CROWDED + 1));
}

static void test_propagation(const char *preset) {
    Holes holes = {.owes_backtrack = 1};
    bisat_propagator propagator = {
        on_assignments, on_new_level, on_backtrack, propagate, reason,
        next_clause,    decide,       check_model,  .are_reasons_forgettable = 1};
    void *solver = pigeons(preset, &holes, &propagator);
    for (int32_t var = 1; var <= CROWDED; var++) CHECK(bisat_observe(solver, var));
    bisat_ignore(solver, CROWDED);
    check_answers(solver);
    CHECK(holes.reasons > 0 && holes.decisions > 0 && !holes.rejections && !holes.owes_backtrack);
    ipasir_release(solver);
}

static void test_model_checks(const char *preset) {
    Holes holes = {0};
    bisat_propagator propagator = {.next_clause = next_clause, .check_model = check_model};
    void *solver = pigeons(preset, &holes, &propagator);
    check_answers(solver);
    int rejections = holes.rejections;
    CHECK(rejections > 0 && bisat_set_propagator(solver, NULL, NULL));
    CHECK(ipasir_solve(solver) == SAT && holes.rejections == rejections);
    ipasir_release(solver);
}

static int32_t first_seat(void *data, bisat_control *control) {
    (void)data, (void)control;
    return 1;
}

static int32_t give_up(void *data, bisat_control *control) {
    bisat_control_fail(control, data);
    return 0;
}

static void test_misuse(void) {
    const bisat_propagator unexplained = {.propagate = first_seat}, unobserved = {.decide = first_seat},
                           failing = {.decide = give_up};
    void *solvers[] = {pigeons("default", NULL, &unexplained), pigeons("default", NULL, &unobserved),
                       pigeons("default", NULL, &failing), pigeons("default", NULL, NULL)};
    CHECK(bisat_observe(solvers[0], 1));
    CHECK(!bisat_observe(solvers[3], 1));
    for (int i = 0; i < 4; i++) {
        CHECK(ipasir_solve(solvers[i]) == UNKNOWN);
        CHECK(!bisat_set_propagator(solvers[i], NULL, NULL));
        ipasir_release(solvers[i]);
    }
}

int main(void) {
    const char *presets[] = {"default", "al", "stress"};
    for (int i = 0; i < 3; i++) {
        test_propagation(presets[i]);
        test_model_checks(presets[i]);
    }
    test_misuse();
    return 0;
}
