/* GNU libhistory's side of the in-process measurements. It is a program of its own, never linked
   into histx. Usage: libhistory FILE LINE...; for each line, the best time in ns and the result. */
#include <stdio.h>
#include <stdlib.h>
#include <time.h>
#include <readline/history.h>

static double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return time.tv_sec * 1e9 + time.tv_nsec;
}

static char *expanded(char *line) {
    char *result;
    using_history();
    if (history_expand(line, &result) < 0) exit(1);
    return result;
}

int main(int count, char **words) {
    if (count < 2 || read_history(words[1]) != 0) return 1;
    for (int index = 2; index < count; index++) {
        double best = 1e18;
        for (int round = 0; round < 15; round++) {
            double started = now(), calls = 0;
            for (; now() - started < 1e7; calls += 50)
                for (int call = 0; call < 50; call++) free(expanded(words[index]));
            double each = (now() - started) / calls;
            if (each < best) best = each;
        }
        printf("%.1f %s\n", best, expanded(words[index]));
    }
    return 0;
}
