/* FLINT's side of the series benchmarks: a stack machine over truncated power series.
   A program is a list of words in postfix order, such as "x exp 1 - exp". */
#include <stdlib.h>
#include <string.h>
#include <flint/fmpq_poly.h>
#include <flint/nmod_poly.h>

#define DEPTH 8
#define CHECK 1000003

/* The words mean the same for both kinds of polynomial; "x2" is x^2. */
#define UNARY(P, name) else if (!strcmp(word, #name)) { P##_##name##_series(result, stack[top], n); top--; }
#define RUN(P)                                                                                        \
    char *text = strdup(program), *rest = text;                                                       \
    int top = -1;                                                                                     \
    for (char *word; (word = strtok_r(rest, " ", &rest));) {                                          \
        P##_zero(result);                                                                             \
        if (word[0] == 'x') P##_set_coeff_ui(result, word[1] ? atol(word + 1) : 1, 1);                \
        else if (word[0] >= '0' && word[0] <= '9') P##_set_coeff_ui(result, 0, atol(word));           \
        else if (word[0] == '+') { P##_add(result, stack[top - 1], stack[top]); top -= 2; }           \
        else if (word[0] == '-') { P##_sub(result, stack[top - 1], stack[top]); top -= 2; }           \
        else if (word[0] == '*') { P##_mullow(result, stack[top - 1], stack[top], n); top -= 2; }     \
        else if (word[0] == '/') { P##_div_series(result, stack[top - 1], stack[top], n); top -= 2; } \
        UNARY(P, exp) UNARY(P, log) UNARY(P, inv) UNARY(P, sqrt) UNARY(P, invsqrt) UNARY(P, revert)   \
        UNARY(P, sin) UNARY(P, cos) UNARY(P, tan) UNARY(P, asin) UNARY(P, atan)                       \
        else abort();                                                                                 \
        P##_swap(stack[++top], result);                                                               \
    }                                                                                                 \
    free(text);

/* Reads each of n coefficients in lowest terms, and returns a checksum of the last two. */
long exact_series(const char *program, long n) {
    fmpq_poly_t stack[DEPTH], result;
    fmpq_t c;
    long sum = 0;
    fmpq_init(c);
    fmpq_poly_init(result);
    for (int i = 0; i < DEPTH; i++) fmpq_poly_init(stack[i]);
    RUN(fmpq_poly)
    for (long k = 0; k < n; k++) {
        fmpq_poly_get_coeff_fmpq(c, stack[0], k);
        if (k >= n - 2) sum += fmpz_fdiv_ui(fmpq_numref(c), CHECK) + fmpz_fdiv_ui(fmpq_denref(c), CHECK);
    }
    for (int i = 0; i < DEPTH; i++) fmpq_poly_clear(stack[i]);
    fmpq_poly_clear(result);
    fmpq_clear(c);
    return sum;
}

/* Returns the last of n coefficients. */
long modular_series(const char *program, long n, long prime) {
    nmod_poly_t stack[DEPTH], result;
    nmod_poly_init(result, prime);
    for (int i = 0; i < DEPTH; i++) nmod_poly_init(stack[i], prime);
    RUN(nmod_poly)
    long last = nmod_poly_get_coeff_ui(stack[0], n - 1);
    for (int i = 0; i < DEPTH; i++) nmod_poly_clear(stack[i]);
    nmod_poly_clear(result);
    return last;
}
