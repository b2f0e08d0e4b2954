// The points that a robot arm can reach, under a time limit and a memory budget.

#include <eliminant.h>
#include <stdio.h>

int main(void) {
    elim_context *cx;
    elim_handle *reach = NULL;
    char text[256];
    if (elim_context_new(&cx) != ELIM_OK) return 1;
    elim_context_set_timeout(cx, 10.0);
    elim_context_set_memory_budget(cx, 500000000);

    const char *arm = "exists x, y: x^2 + y^2 = 9 and (x - a)^2 + (y - b)^2 = 4";
    int32_t status = elim_real_eliminate_quantifiers(cx, arm, &reach);
    if (status == ELIM_OK) status = elim_print(cx, reach, text, sizeof text, NULL);
    if (status != ELIM_OK) elim_context_message(cx, text, sizeof text, NULL);
    puts(text); // a^2 + b^2 >= 1 and a^2 + b^2 <= 25

    elim_release(reach);
    elim_context_free(cx);
    return status != ELIM_OK;
}
