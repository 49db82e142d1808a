/* A library that ends whatever process loads it. */
#include <stdlib.h>

__attribute__((constructor)) static void go_off(void)
{
    abort();
}
