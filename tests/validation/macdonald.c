/* The two steady flows of the tests, computed and exact, as CSV. */
#include "support/steady.h"

static void print_flow(const char *name, struct steady s, size_t cells) {
    swj_network *network = new_network(2);
    swj_canal *canal = reach_steady(network, s, cells);
    for (size_t i = 0; i < cells; i++) {
        double x = cell_of(canal, SWJ_POSITION, i);
        printf("%s,%g,%.6f,%.6f\n", name, x, cell_of(canal, SWJ_DEPTH, i), s.depth(x, x > s.jump));
    }
    swj_network_destroy(network);
}

int main(void) {
    printf("flow,x,depth,exact\n");
    print_flow("jump", JUMPING_FLOW, 100);
    print_flow("rain", RAINY_FLOW, 200);
    return 0;
}
