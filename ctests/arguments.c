// Every function that takes a context, called with every combination of a few good and bad arguments.
//
// Whatever the combination: nothing crashes or leaks, and a failure leaves a message and no output. NULL is refused as
// the context, a handle or a place for one; each argument takes one kind of handle; and two rings mix only
// in the functions that map between them.

#include "check.h"

enum { MAX_ARGUMENTS = 12, MAX_SAMPLES = 32, ROOM = 1024, UNTOUCHED = 0x55 };

// An argument of the function under test, and the value that it has in the present call.
typedef struct {
    const char *name;
    int choice, choices;
    // For a handle: the kinds that have been accepted, as bits.
    uint64_t kinds;
} Argument;

static Argument arguments[MAX_ARGUMENTS];
static int argument_count;

// The handles to try, each with the number of its ring, or 0.
static struct { elim_handle *handle; int ring; } samples[MAX_SAMPLES];
static int sample_count;

// What the present call was given.
static struct {
    int null, rings, handle_count;
    struct { Argument *argument; const elim_handle *handle; } handles[MAX_ARGUMENTS];
    elim_handle *result;
    int64_t outputs[ROOM];
} given;

static Argument *argument(const char *name, int choices) {
    for (int i = 0; i < argument_count; i++)
        if (strcmp(arguments[i].name, name) == 0) return &arguments[i];
    CHECK(argument_count < MAX_ARGUMENTS);
    arguments[argument_count] = (Argument){name, 0, choices, 0};
    return &arguments[argument_count++];
}

static const elim_handle *handle(const char *name) {
    Argument *chosen = argument(name, sample_count);
    given.null |= samples[chosen->choice].handle == NULL;
    given.rings |= samples[chosen->choice].ring;
    given.handles[given.handle_count].argument = chosen;
    return given.handles[given.handle_count++].handle = samples[chosen->choice].handle;
}

static elim_handle *const *handles(const char *name) {
    static elim_handle *items[4];
    const int choice = argument(name, 3)->choice;
    for (int i = 0; i < 4; i++) items[i] = choice == 1 ? pool[0] : NULL;
    return choice == 0 ? NULL : items;
}

static elim_handle **handle_output(const char *name) {
    const int null = argument(name, 2)->choice;
    given.null |= null;
    return null ? NULL : &given.result;
}

static const char *string(const char *name) {
    static const char *const strings[] = {NULL, "t", "x", "[[x]]", "ring", "canonical"};
    // The five strings of a ring would make too many combinations.
    const int any = !strcmp(name, "source") || !strcmp(name, "name") || !strcmp(name, "ring");
    return strings[argument(name, any ? 6 : 2)->choice];
}

static const void *array(const char *name) {
    static const int64_t zeros[ROOM];
    return argument(name, 2)->choice ? NULL : zeros;
}

static void *output(const char *name) {
    return argument(name, 2)->choice ? NULL : given.outputs + ROOM / 4 * (argument(name, 2) - arguments) % ROOM;
}

static int32_t number(const char *name) {
    static const int32_t numbers[] = {0, 1, 4, -1}, capacities[] = {0, 64, -1};
    return strstr(name, "capacity") ? capacities[argument(name, 3)->choice] : numbers[argument(name, 4)->choice];
}

#define CALL(function, list) \
    static int32_t call_##function(const elim_context *context) { return function list; }
#include "calls.inc"
#undef CALL

#define CALL(function, list) {#function, call_##function},
static const struct { const char *name; int32_t (*call)(const elim_context *); } functions[] = {
#include "calls.inc"
};

static int next_combination(void) {
    for (int i = 0; i < argument_count; i++) {
        if (++arguments[i].choice < arguments[i].choices) return 1;
        arguments[i].choice = 0;
    }
    return 0;
}

static void prepare(void) {
    given.null = given.rings = given.handle_count = 0;
    given.result = NULL;
    for (int i = 0; i < 4; i++) given.outputs[ROOM / 4 * i] = UNTOUCHED;
}

static int untouched(void) {
    for (int i = 0; i < 4; i++)
        if (given.outputs[ROOM / 4 * i] != UNTOUCHED) return 0;
    return given.result == NULL;
}

#define REQUIRE(condition) check(condition, #condition, name, __LINE__)

static void check_success(const char *name) {
    REQUIRE(!given.null);
    REQUIRE(given.rings != 3 || strstr("elim_ring_equal elim_poly_to_ring elim_poly_chinese_remainder", name) != NULL);
    for (int i = 0; i < given.handle_count; i++) {
        Argument *accepted = given.handles[i].argument;
        int32_t kind;
        OK(elim_kind(context, given.handles[i].handle, &kind));
        accepted->kinds |= (uint64_t)1 << kind;
        REQUIRE(accepted->kinds == (uint64_t)1 << kind || strcmp(accepted->name, "handle") == 0);
    }
    elim_release(given.result);
}

static void exercise(const char *name, int32_t (*call)(const elim_context *)) {
    // Some functions change the context, so each gets its own.
    elim_context *own;
    int successes = 0;
    OK(elim_context_new(&own));
    argument_count = 0;
    do {
        int64_t size;
        int32_t status;
        prepare();
        status = call(own);
        if (status != ELIM_OK) {
            REQUIRE(status != ELIM_INTERNAL_ERROR && untouched());
            REQUIRE(elim_context_message(own, NULL, 0, &size) == ELIM_OK && (size > 1 || strstr(name, "elim_context_")));
            continue;
        }
        check_success(name);
        successes++;
        prepare();
        REQUIRE(call(NULL) == ELIM_BAD_ARGUMENT && untouched());
        prepare();
        REQUIRE(call((const elim_context *)pool[0]) == ELIM_BAD_ARGUMENT && untouched());
    } while (next_combination());
    // Otherwise the failures would prove nothing. A function that fails here needs a further sample.
    REQUIRE(successes > 0 || strcmp(name, "elim_context_poll") == 0);
    elim_context_free(own);
}

static elim_handle *sample(elim_handle *value, int ring) {
    CHECK(sample_count < MAX_SAMPLES);
    samples[sample_count].ring = ring;
    return samples[sample_count++].handle = value;
}

int main(void) {
    elim_handle *ring, *other, *poly, *list;
    start();
    ring = sample(MAKE(elim_ring_new, "Q", NULL, "x", NULL), 1);
    other = sample(MAKE(elim_ring_new, "7", NULL, "x", NULL), 2);
    poly = sample(MAKE(elim_poly_parse, ring, "x^2 - 1"), 1);
    sample(NULL, 0);
    sample(MAKE(elim_poly_parse, other, "x + 2"), 2);
    list = sample(MAKE(elim_list_parse, ring, "x - 1"), 1);
    sample(MAKE(elim_matrix_parse, ring, "[[x]]"), 1);
    sample(MAKE(elim_matrix_parse, other, "[[x]]"), 2);
    sample(MAKE(elim_chain_new, poly, MAKE(elim_poly_parse, ring, "x^3"), 0), 1);
    sample(MAKE(elim_basis_new, ring, list), 1);
    // Constants also serve as exponents and moduli, whose ring does not matter.
    sample(MAKE(elim_poly_constant, ring, 101), 0);
    sample(MAKE(elim_list_parse, ring, "1, 2"), 0);
    sample(MAKE(elim_list_parse, ring, "101"), 0);
    sample(MAKE(elim_to_text, poly), 0);
    sample(MAKE(elim_read, "x", NULL, NULL, NULL, NULL), 0);
    sample(MAKE(elim_record_get, MAKE(elim_list_get, MAKE(elim_fermat_irreducibles, 4, NULL), 0), "dimension"), 0);
    for (size_t i = 0; i < sizeof functions / sizeof *functions; i++) exercise(functions[i].name, functions[i].call);
    return finish();
}
