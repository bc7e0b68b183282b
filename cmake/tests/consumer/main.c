/* Prints 4, the answer for the paper's Figure 2, if the header and the library are of one version. */
#include <lcis.h>
#include <stdio.h>
#include <stdlib.h>

int main(void) {
    const int64_t a[] = {1, 3, 5, 2, 5, 4, 5}, b[] = {1, 2, 5, 3, 5, 4, 5};
    size_t length;
    if (atoi(lcis_version()) != LCIS_VERSION_MAJOR || lcis_length(a, 7, b, 7, &length) != LCIS_OK) return 1;
    printf("%zu\n", length);
    return 0;
}
