/* Prints what the stand-in says of its own build. */
#include <lcis.h>

int main(void) {
    lcis_report();
    return 0;
}
