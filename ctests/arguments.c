// Every function that takes a context, called with combinations of a few good and bad arguments, and then with every
// sample in each place of a call that works.
//
// Whatever the combination: nothing crashes or leaks, and a failure leaves a message and no output. NULL is refused as
// the context, a handle or a place for one; each argument takes one kind of handle; and two rings mix only
// in the functions that map between them.

#define _POSIX_C_SOURCE 200809L

#include "samples.h"
#include <unistd.h>

// The combinations that are still tried after the first that works: trades the time of the test against its reach.
enum { FURTHER = 60 };
enum { MAX_ARGUMENTS = 12, ROOM = 1024, UNTOUCHED = 0x55 };

// An argument of the function under test, and the value that it has in the present call.
typedef struct {
    const char *name;
    int choice, choices;
    // As bits: the choices that a message has refused whatever the other arguments, and the kinds that were accepted.
    uint64_t refused, kinds;
} Argument;

static Argument arguments[MAX_ARGUMENTS];
static int argument_count;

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
    arguments[argument_count] = (Argument){name, 0, choices, 0, 0};
    return &arguments[argument_count++];
}

// What the example of the function under test adds to the samples.
static struct {
    elim_handle *ring;
    int count;
    struct { const char *name, *text; int32_t number; } values[MAX_ARGUMENTS];
} example;

static void example_ring(const char *coefficients, const char *parameters, const char *variables, const char *order) {
    example.ring = sample(MAKE(elim_ring_new, coefficients, parameters, variables, order), 0);
}

typedef int32_t Reader(const elim_context *, const elim_handle *ring, const char *source, elim_handle **);

static void example_handle(Reader *read, const char *source) {
    sample(MAKE(read, example.ring, source), 0);
}

static void example_value(const char *name, const char *text, int32_t number) {
    example.values[example.count].name = name;
    example.values[example.count].text = text;
    example.values[example.count++].number = number;
}

// The place of an argument among the values of the example, or -1.
static int in_example(const char *name) {
    int place = example.count - 1;
    while (place >= 0 && strcmp(example.values[place].name, name) != 0) place--;
    return place;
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
    const char *choices[sizeof strings / sizeof *strings + 3] = {NULL, "t"};
    int count = 2;
    if (in_example(name) >= 0) choices[count++] = example.values[in_example(name)].text;
    for (size_t i = 0; i < sizeof strings / sizeof *strings; i++)
        if (strcmp(strings[i].argument, name) == 0 && strstr(subject, strings[i].function))
            choices[count++] = strings[i].text;
    // The good ones come first.
    return choices[(argument(name, count)->choice + 2) % count];
}

static const void *array(const char *name) {
    static const int64_t zeros[ROOM], ones[] = {1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1};
    const int64_t *const choices[] = {zeros, ones, NULL};
    return choices[argument(name, 3)->choice];
}

static void *output(const char *name) {
    return argument(name, 2)->choice ? NULL : given.outputs + ROOM / 4 * (argument(name, 2) - arguments) % ROOM;
}

static const uint8_t *stored_bytes(const char *name) {
    return argument(name, 2)->choice ? NULL : stored;
}

static int32_t zeros_everywhere(void *data, int64_t prime, const int64_t *point, int64_t *values) {
    (void)data, (void)prime, (void)point, (void)values;
    return ELIM_OK;
}

static elim_black_box black_box(const char *name) {
    return argument(name, 2)->choice ? NULL : zeros_everywhere;
}

static int32_t number(const char *name) {
    const int place = in_example(name);
    const int32_t numbers[] = {0, 1, 4, -1, place < 0 ? 0 : example.values[place].number}, capacities[] = {0, 64, -1};
    if (strcmp(name, "size") == 0) return (int32_t)stored_size - argument(name, 2)->choice;
    if (strstr(name, "capacity")) return capacities[argument(name, 3)->choice];
    return numbers[argument(name, place < 0 ? 4 : 5)->choice];
}

#define CALL(function, kind, list, offers) \
    static void offer_##function(void) { offers; } \
    static int32_t call_##function(const elim_context *context) { return function list; }
#include "calls.inc"
#undef CALL

typedef struct {
    const char *name;
    int32_t kind;
    int32_t (*call)(const elim_context *);
    void (*offer_example)(void);
} Function;

#define CALL(function, kind, list, offers) {#function, kind, call_##function, offer_##function},
static const Function functions[] = {
#include "calls.inc"
};

static int is_refused(const Argument *argument) {
    return argument->refused >> argument->choice & 1;
}

// Counts through the choices that are not refused, passing at once over all combinations with one that just was.
static int next_combination(void) {
    int first = 0;
    for (int i = 0; i < argument_count; i++)
        if (is_refused(&arguments[i])) first = i;
    for (Argument *each = arguments; each < arguments + argument_count; each++) {
        if (each >= arguments + first) {
            do each->choice++;
            while (each->choice < each->choices && is_refused(each));
            if (each->choice < each->choices) return 1;
        }
        for (each->choice = 0; is_refused(each);)
            if (++each->choice == each->choices) return 0;
    }
    return 0;
}

static void note_refusal(const char *cause) {
    for (int i = 0; i < given.handle_count; i++) {
        Argument *each = given.handles[i].argument;
        char phrase[64];
        sprintf(phrase, "'%s' %s", each->name, given.handles[i].handle ? "must be a" : "is NULL");
        if (strstr(cause, phrase) && strstr(cause, given.handles[i].handle ? ", but is a" : "NULL"))
            each->refused |= (uint64_t)1 << each->choice;
    }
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

static void check_success(const Function *function) {
    int32_t kind;
    CHECK(!given.null);
    CHECK(given.rings != 3 || strstr(mixers, function->name) != NULL);
    for (int i = 0; i < given.handle_count; i++) {
        Argument *accepted = given.handles[i].argument;
        OK(elim_kind(context, given.handles[i].handle, &kind));
        accepted->kinds |= (uint64_t)1 << (kind == ELIM_KIND_TRUTH ? ELIM_KIND_INTEGER : kind);
        const int takes_any = strcmp(accepted->name, "handle") == 0 || strcmp(accepted->name, "value") == 0;
        CHECK((accepted->kinds & (accepted->kinds - 1)) == 0 || takes_any);
    }
    CHECK(function->kind == 0 || (elim_kind(context, given.result, &kind) == ELIM_OK && kind == function->kind));
    elim_release(given.result);
}

// Makes the call of the present choices, and tells whether it works.
static int attempt(const Function *function, const elim_context *own) {
    char cause[256];
    int32_t status;
    prepare();
    status = function->call(own);
    if (status == ELIM_OK) return check_success(function), 1;
    OK(elim_context_message(own, cause, sizeof cause, NULL));
    if (status == ELIM_INTERNAL_ERROR) fprintf(stderr, "%s\n", cause);
    CHECK(status != ELIM_INTERNAL_ERROR && untouched() && (*cause || strstr(function->name, "elim_context_")));
    note_refusal(cause);
    return 0;
}

static void vary_each_argument(const Function *function, const elim_context *own) {
    prepare();
    CHECK(function->call(NULL) == ELIM_BAD_ARGUMENT && untouched());
    prepare();
    CHECK(function->call((const elim_context *)pool[0]) == ELIM_BAD_ARGUMENT && untouched());
    for (Argument *each = arguments; each < arguments + argument_count; each++) {
        const int good = each->choice;
        for (each->choice = 0; each->choice < each->choices; each->choice++) attempt(function, own);
        each->choice = good;
    }
}

static void exercise(const Function *function) {
    // Some functions change the context, so each gets its own.
    elim_context *own;
    const int common_samples = sample_count;
    const size_t common_handles = pooled;
    int works;
    subject = function->name;
    argument_count = example.count = 0;
    function->offer_example();
    OK(elim_context_new(&own));
    while (!(works = attempt(function, own)) && next_combination()) {}
    // Otherwise the failures would prove nothing. A function that fails here needs a further sample in samples.h.
    CHECK(works || strcmp(function->name, "elim_context_poll") == 0);
    vary_each_argument(function, own);
    for (int i = 0; works && i < FURTHER && next_combination(); i++) attempt(function, own);
    elim_context_free(own);
    sample_count = common_samples;
    while (pooled > common_handles) elim_release(pool[--pooled]);
}

int main(void) {
    // Any string may be taken for the name of a file.
    char folder[] = "/tmp/eliminant-XXXXXX";
    CHECK(mkdtemp(folder) != NULL && chdir(folder) == 0);
    start();
    make_samples();
    for (size_t i = 0; i < sizeof functions / sizeof *functions; i++) exercise(&functions[i]);
    CHECK(remove("t") == 0 && remove("e") == 0 && rmdir(folder) == 0);
    return finish();
}
