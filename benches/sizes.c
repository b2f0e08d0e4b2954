// Times calls of the C API beside FLINT's, on one thread and from one term up, and checks that the results agree.
// Usage: benches/sizes [PART OF THE NAME OF A ROW]

#define _POSIX_C_SOURCE 200809L

#include "../ctests/check.h"
#include "flint.h"
#include <time.h>

// Each side is timed in turns, and its best batch counts.
enum { TURNS = 7, VARIABLES = 4 };
static const double BATCH_SECONDS = 0.004, LONG_SECONDS = 0.3;
static const int64_t PRIMES[] = {2147483647, 2305843009213693951};
// The magnitude of the integer coefficients and entries.
static const int64_t HEIGHT = 1000;
static const char *names[] = {"x", "y", "z", "t"};

static const char *wanted = "";
static char row[64];
// The result of the call that is timed, on each side.
static elim_handle *result;
static int64_t peer_word;

static double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + (double)time.tv_nsec * 1e-9;
}

static int64_t random_below(int64_t bound) {
    static uint64_t state = 0x9e3779b97f4a7c15;
    state ^= state << 13, state ^= state >> 7, state ^= state << 17;
    return (int64_t)(state % (uint64_t)bound);
}

// A residue, or without a prime an integer; never zero.
static int64_t random_number(int64_t prime) {
    return prime ? 1 + random_below(prime - 1) : (1 + random_below(HEIGHT)) * (2 * random_below(2) - 1);
}

static int is_wanted(const char *work, int64_t prime) {
    sprintf(row, "%s%s", work, prime == 0 ? "" : prime == PRIMES[0] ? " mod 2^31 - 1" : " mod 2^61 - 1");
    subject = row;
    return strstr(row, wanted) != NULL;
}

// Lowers `best` to the seconds of one call, if a batch is faster.
#define BATCH(best, call) \
    do { \
        const long calls = best < BATCH_SECONDS ? (long)(BATCH_SECONDS / best) : 1; \
        const double started = now(); \
        for (long i = 0; i < calls; i++) { call; } \
        const double each = (now() - started) / (double)calls; \
        best = each < best ? each : best; \
    } while (0)

#define RACE(work, prime, size, ours, theirs, agreement) \
    if (is_wanted(work, prime)) { \
        double our_time = 1e9, their_time = 1e9; \
        for (int turn = 0; turn < (turn && our_time + their_time > LONG_SECONDS ? 2 : TURNS); turn++) { \
            BATCH(our_time, ours); \
            BATCH(their_time, theirs); \
        } \
        CHECK(agreement); \
        printf("%-44s %6ld %14.1f %14.1f %6.2f\n", row, (long)size, our_time * 1e9, their_time * 1e9, \
               our_time / their_time); \
        fflush(stdout); \
    }

// A call that replaces the result, and one that makes a new handle after releasing the former.
#define INTO(function, ...) OK(function(context, __VA_ARGS__, &result))
#define ANEW(function, ...) elim_release(result), OK(function(context, __VA_ARGS__, &result))

static elim_handle *ring_of(int64_t prime, const char *variables) {
    char coefficients[32] = "Z";
    if (prime) sprintf(coefficients, "%ld", (long)prime);
    return MAKE(elim_ring_new, coefficients, NULL, variables, "lex");
}

// Whether the result is the polynomial that FLINT has printed.
static int is_text(char *text) {
    int32_t equal;
    OK(elim_poly_equal(context, result, MAKE(elim_poly_parse, MAKE(elim_poly_ring, result), text), &equal));
    flint_free(text);
    return equal;
}

static int is_word(int64_t word) {
    int64_t ours;
    OK(elim_poly_word(context, result, &ours));
    return ours == word;
}

static void next_size(void) {
    elim_release(result);
    result = NULL;
    finish();
    start();
    OK(elim_context_set_threads(context, 1));
}

// The text of a polynomial with random terms, of which few are alike. The caller frees it.
static char *random_terms(int64_t count, int variables) {
    int64_t degree = 2, monomials = 1;
    char *text = malloc(64 * (size_t)count), *end = text;
    while (monomials < 20 * count) {
        degree++, monomials = 1;
        for (int v = 0; v < variables; v++) monomials *= degree;
    }
    for (int64_t i = 0; i < count; i++) {
        end += sprintf(end, i ? "%+ld" : "%ld", (long)random_number(0));
        for (int v = 0; v < variables; v++) end += sprintf(end, "*%s^%ld", names[v], (long)random_below(degree));
    }
    return text;
}

static void sparse(int64_t terms) {
    elim_handle *ring = ring_of(0, "x,y,z,t"), *ours[2];
    int64_t point[VARIABLES] = {2, -3, 5, 7}, *places[VARIABLES], value = 0;
    Peer scope, theirs[2], out;
    fmpz_mpoly_ctx_init(scope, VARIABLES, PEER_LEX);
    fmpz_mpoly_init(out, scope);
    for (int i = 0; i < 2; i++) {
        char *text = random_terms(terms, VARIABLES);
        ours[i] = MAKE(elim_poly_parse, ring, text);
        fmpz_mpoly_init(theirs[i], scope);
        CHECK(fmpz_mpoly_set_str_pretty(theirs[i], text, names, scope) == 0);
        free(text);
    }
    for (int v = 0; v < VARIABLES; v++) places[v] = &point[v];
#define AGREES is_text(fmpz_mpoly_get_str_pretty(out, names, scope))
    RACE("sum in place", 0, terms, INTO(elim_poly_add_into, ours[0], ours[1]),
         fmpz_mpoly_add(out, theirs[0], theirs[1], scope), AGREES)
    RACE("sum, new handle", 0, terms, (ANEW(elim_poly_add, ours[0], ours[1])),
         fmpz_mpoly_add(out, theirs[0], theirs[1], scope), AGREES)
    RACE("scalar product in place", 0, terms, INTO(elim_poly_scale_into, ours[0], 7),
         fmpz_mpoly_scalar_mul_si(out, theirs[0], 7, scope), AGREES)
    RACE("scalar product, new handle", 0, terms, (ANEW(elim_poly_scale, ours[0], 7)),
         fmpz_mpoly_scalar_mul_si(out, theirs[0], 7, scope), AGREES)
    if (terms <= 1000)
        RACE("product", 0, terms, INTO(elim_poly_mul_into, ours[0], ours[1]),
             fmpz_mpoly_mul(out, theirs[0], theirs[1], scope), AGREES)
#undef AGREES
    RACE("evaluation", 0, terms, (ANEW(elim_poly_evaluate_words, ours[0], point, VARIABLES)),
         fmpz_mpoly_evaluate_all_fmpz(&value, theirs[0], places, scope), is_text(fmpz_get_str(NULL, 10, &value)))
}

static elim_handle *random_univariate(elim_handle *ring, int64_t prime, int64_t length, Peer theirs) {
    int64_t *words = malloc(sizeof *words * (size_t)length);
    elim_handle *ours;
    prime ? nmod_poly_init(theirs, prime) : fmpz_poly_init(theirs);
    for (int64_t i = 0; i < length; i++) {
        words[i] = random_number(prime);
        (prime ? nmod_poly_set_coeff_ui : fmpz_poly_set_coeff_si)(theirs, i, words[i]);
    }
    ours = MAKE(elim_poly_from_words, ring, 0, words, length);
    free(words);
    return ours;
}

static void univariate(int64_t prime, int64_t length) {
    Peer a, b, out, half, factor, multiples[2];
    elim_handle *ring = ring_of(prime, "x"), *our_multiples[2];
    elim_handle *f = random_univariate(ring, prime, length, a), *g = random_univariate(ring, prime, length, b);
    elim_handle *common = random_univariate(ring, prime, (length + 1) / 2, factor);
    void (*const add)(void *, void *, void *) = prime ? nmod_poly_add : fmpz_poly_add;
    void (*const mul)(void *, void *, void *) = prime ? nmod_poly_mul : fmpz_poly_mul;
    void (*const gcd)(void *, void *, void *) = prime ? nmod_poly_gcd : fmpz_poly_gcd;
    int64_t point = prime ? random_number(prime) : 3, value = 0;
    random_univariate(ring, prime, 1, out);
    for (int i = 0; i < 2; i++) {
        our_multiples[i] = MAKE(elim_poly_mul, common, random_univariate(ring, prime, length / 2 + 1, half));
        random_univariate(ring, prime, 1, multiples[i]);
        mul(multiples[i], factor, half);
    }
#define AGREES is_text((prime ? nmod_poly_get_str_pretty : fmpz_poly_get_str_pretty)(out, "x"))
    RACE("univariate sum", prime, length, INTO(elim_poly_add_into, f, g), add(out, a, b), AGREES)
    RACE("univariate product", prime, length, INTO(elim_poly_mul_into, f, g), mul(out, a, b), AGREES)
    RACE("univariate gcd", prime, length, (ANEW(elim_poly_gcd, our_multiples[0], our_multiples[1])),
         gcd(out, multiples[0], multiples[1]), AGREES)
#undef AGREES
    if (prime) {
        RACE("univariate resultant", prime, length, (ANEW(elim_poly_resultant, f, g, 0)),
             peer_word = nmod_poly_resultant(a, b), is_word(peer_word))
        RACE("univariate evaluation", prime, length, (ANEW(elim_poly_evaluate_words, f, &point, 1)),
             peer_word = nmod_poly_evaluate_nmod(a, point), is_word(peer_word))
        return;
    }
    if (length <= 1000)
        RACE("univariate resultant", 0, length, (ANEW(elim_poly_resultant, f, g, 0)), fmpz_poly_resultant(&value, a, b),
             is_text(fmpz_get_str(NULL, 10, &value)))
    RACE("univariate evaluation", 0, length, (ANEW(elim_poly_evaluate_words, f, &point, 1)),
         fmpz_poly_evaluate_fmpz(&value, a, &point), is_text(fmpz_get_str(NULL, 10, &value)))
}

// A word is its own `fmpz`, if it has at most 62 bits.
static int64_t *peer_entry(Peer matrix, int64_t prime, int64_t place, int64_t columns) {
    return (prime ? nmod_mat_entry_ptr : fmpz_mat_entry)(matrix, place / columns, place % columns);
}

static elim_handle *random_matrix(elim_handle *ring, int64_t prime, int64_t rows, int64_t columns, Peer theirs) {
    int64_t *words = malloc(sizeof *words * (size_t)(rows * columns));
    elim_handle *ours;
    prime ? nmod_mat_init(theirs, rows, columns, prime) : fmpz_mat_init(theirs, rows, columns);
    for (int64_t i = 0; i < rows * columns; i++) *peer_entry(theirs, prime, i, columns) = words[i] = random_number(prime);
    ours = MAKE(elim_matrix_from_words, ring, rows, columns, words, rows * columns);
    free(words);
    return ours;
}

static int is_matrix(const elim_handle *ours, Peer theirs, int64_t prime, int64_t rows, int64_t columns) {
    int64_t *words = malloc(sizeof *words * (size_t)(rows * columns));
    int equal = 1;
    OK(elim_matrix_words(context, ours, words, rows * columns));
    for (int64_t i = 0; i < rows * columns; i++) equal &= *peer_entry(theirs, prime, i, columns) == words[i];
    free(words);
    return equal;
}

static void matrices(int64_t prime, int64_t n) {
    Peer a, b, side, product, solution;
    elim_handle *ring = ring_of(prime, ""), *our_side = random_matrix(ring, prime, n, 1, side);
    elim_handle *left = random_matrix(ring, prime, n, n, a), *right = random_matrix(ring, prime, n, n, b);
    int64_t value = 0;
    random_matrix(ring, prime, n, n, product);
    random_matrix(ring, prime, n, 1, solution);
    RACE("matrix product", prime, n, (ANEW(elim_matrix_mul, left, right)),
         (prime ? nmod_mat_mul : fmpz_mat_mul)(product, a, b), is_matrix(result, product, prime, n, n))
    if (prime) {
        RACE("determinant", prime, n, (ANEW(elim_matrix_det, left)), peer_word = nmod_mat_det(a), is_word(peer_word))
        RACE("solving", prime, n, (ANEW(elim_matrix_solve, left, our_side)), nmod_mat_solve(solution, a, side),
             is_matrix(MAKE(elim_record_get, result, "matrix"), solution, prime, n, 1))
    } else if (n <= 100) {
        RACE("determinant", 0, n, (ANEW(elim_matrix_det, left)), fmpz_mat_det(&value, a),
             is_text(fmpz_get_str(NULL, 10, &value)))
    }
}

// Fractions in three parameters, whose denominators have a common factor.
static void fractions(int64_t terms) {
    elim_handle *ring = MAKE(elim_ring_new, "Q", "x,y,z", "", "lex"), *ours[2];
    char *common = random_terms(terms < 3 ? terms : 3, 3);
    Peer scope, theirs[2], out;
    fmpz_mpoly_ctx_init(scope, 3, PEER_LEX);
    fmpz_mpoly_q_init(out, scope);
    for (int i = 0; i < 2; i++) {
        char *top = random_terms(terms, 3), *bottom = random_terms(terms, 3);
        char *text = malloc(strlen(top) + strlen(bottom) + strlen(common) + 16);
        sprintf(text, "(%s)/((%s)*(%s))", top, bottom, common);
        ours[i] = MAKE(elim_poly_parse, ring, text);
        fmpz_mpoly_q_init(theirs[i], scope);
        CHECK(fmpz_mpoly_q_set_str_pretty(theirs[i], text, names, scope) == 0);
        free(top), free(bottom), free(text);
    }
    free(common);
#define AGREES is_text(fmpz_mpoly_q_get_str_pretty(out, names, scope))
    RACE("sum of fractions", 0, terms, INTO(elim_poly_add_into, ours[0], ours[1]),
         fmpz_mpoly_q_add(out, theirs[0], theirs[1], scope), AGREES)
    RACE("product of fractions", 0, terms, INTO(elim_poly_mul_into, ours[0], ours[1]),
         fmpz_mpoly_q_mul(out, theirs[0], theirs[1], scope), AGREES)
#undef AGREES
}

int main(int argc, char **argv) {
    const int64_t sizes[] = {1, 3, 10, 100, 1000, 10000};
    // As in the command, glibc then keeps freed pages for reuse.
    void *volatile block = malloc(16 << 20);
    free(block);
    if (argc < 2) return fprintf(stderr, "usage: sizes LIBFLINT [PART OF THE NAME OF A ROW]\n"), 2;
    bind_flint(argv[1]);
    if (argc > 2) wanted = argv[2];
    printf("%-44s %6s %14s %14s %6s\n", "work", "size", "ours, ns", "FLINT, ns", "ratio");
    for (size_t i = 0; i < sizeof sizes / sizeof *sizes; i++) {
        next_size(), sparse(sizes[i]);
        for (int p = -1; p < 2; p++) {
            next_size(), univariate(p < 0 ? 0 : PRIMES[p], sizes[i]);
            if (sizes[i] <= 1000) next_size(), matrices(p < 0 ? 0 : PRIMES[p], sizes[i]);
        }
        if (sizes[i] <= 100) next_size(), fractions(sizes[i]);
    }
    elim_release(result);
    return finish();
}
