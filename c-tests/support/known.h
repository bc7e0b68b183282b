/* Long pairs whose answers are known without the library. */
#ifndef KNOWN_H
#define KNOWN_H

#include "families.h"

/* A pair, and its answers in the two rising orders. Free `input` with free_pair. */
typedef struct known {
    pair input;
    size_t increasing, non_decreasing;
} known;

/* The textbook dynamic program, like `oracle`, but arranged so that a compiler can vectorise it. */
size_t long_oracle(pair input, int strict);

/* Takes over the pair, and runs `long_oracle` on it. */
known solved(pair input);

/* Appends `copies` of `piece` to both sides of `stack`, each raised above all the values before it. A chain through
   one copy can go on with any chain through the next, so the answers add up, at no cost to the oracle. A stack starts
   as {0}. */
void stack_up(known *stack, known piece, size_t copies);

/* Reverses the order of the values, in place. The answers in the falling orders are then those that the rising had. */
void mirror(lcis_sequence sequence);

#endif
