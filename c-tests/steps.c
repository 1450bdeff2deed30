/* The steps of the loop, checkpoints, and problems and results in the command's formats. */

#include "check.h"

#include <dirent.h>
#include <fcntl.h>
#include <unistd.h>

static const char PROBLEM[] = "ring R = (0,a), (x,y), dp; minpoly = a^2+1; ideal I = x^2+a*y, a*x*y-x+a;";
static const char BASIS[] = "y^2+(a)*x+(a)*y\nx*y+(a)*x+1\nx^2+(a)*y\n";

static const char *written(const nf_basis *basis, nf_format format) {
    static char text[4096];
    FILE *file = tmpfile();
    OK(nf_basis_write(basis, format, fileno(file), NULL));
    rewind(file);
    text[fread(text, 1, sizeof text - 1, file)] = '\0';
    CHECK(fclose(file) == 0);
    return text;
}

static nf_basis *finished(nf_lift *lift) {
    nf_lift_state state;
    nf_basis *basis;
    OK(nf_lift_finish(lift, NULL, &state, &basis));
    CHECK(state == NF_LIFT_DONE && strcmp(written(basis, NF_FORMAT_LINES), BASIS) == 0);
    return basis;
}

static uint64_t statistic(const nf_basis *basis, nf_statistic which) {
    nf_statistics *statistics;
    uint64_t value;
    OK(nf_basis_statistics(basis, &statistics));
    OK(nf_statistics_value(statistics, which, &value));
    nf_statistics_free(statistics);
    return value;
}

static uint8_t *images_as_bytes(const nf_plan *plan, size_t threads, size_t *length) {
    nf_options *options = on_threads(threads);
    nf_images *images;
    uint8_t *bytes;
    OK(nf_images_new(plan, 3, 2, options, &images));
    OK(nf_images_to_bytes(images, options, length, &bytes));
    nf_images_free(images);
    nf_options_free(options);
    return bytes;
}

static void the_steps_go_through_bytes(void) {
    nf_ideal *ideal = example(), *read;
    nf_plan *plan, *copy, *none;
    uint8_t *bytes;
    size_t length, other_length, primes;
    OK(nf_ideal_read(PROBLEM, strlen(PROBLEM), NULL, &read));
    OK(nf_plan_new(ideal, NULL, &plan));
    OK(nf_plan_to_bytes(plan, NULL, &length, &bytes));
    OK(nf_plan_from_bytes(read, bytes, length, NULL, &copy));
    CHECK(nf_plan_from_bytes(read, bytes, length - 1, NULL, &none) == NF_ERROR_DAMAGED_DATA && !none);
    CHECK(nf_plan_from_bytes(read, NULL, 0, NULL, &none) == NF_ERROR_DAMAGED_DATA);
    /* The plan keeps the generators that it was made for. */
    OK(nf_ideal_add(ideal, "x"));
    CHECK(nf_plan_from_bytes(ideal, bytes, length, NULL, &none) == NF_ERROR_FOREIGN_DATA);
    nf_bytes_free(bytes);
    nf_ideal_free(ideal);
    nf_ideal_free(read);

    bytes = images_as_bytes(plan, 1, &length);
    uint8_t *other = images_as_bytes(copy, 2, &other_length);
    CHECK(length == other_length && memcmp(bytes, other, length) == 0);
    nf_images *images;
    CHECK(nf_images_from_bytes(copy, bytes, length / 2, NULL, &images) == NF_ERROR_DAMAGED_DATA);
    OK(nf_images_from_bytes(copy, bytes, length, NULL, &images));
    nf_bytes_free(bytes);
    nf_bytes_free(other);

    nf_lift *lift;
    nf_lift_state state;
    nf_basis *basis;
    OK(nf_lift_new(plan, NULL, &lift));
    nf_plan_free(plan);
    nf_plan_free(copy);
    OK(nf_lift_finish(lift, NULL, &state, &basis));
    CHECK(state == NF_LIFT_NEEDS_IMAGES && !basis && nf_lift_next_share(lift) == 0);
    OK(nf_lift_add(lift, images, NULL, &primes));
    CHECK(primes >= 2 && nf_lift_next_share(lift) == 5);
    OK(nf_lift_add(lift, images, NULL, &primes));
    CHECK(primes == 0);
    nf_basis_free(finished(lift));
    nf_basis_free(finished(lift));
    nf_images_free(images);
    nf_lift_free(lift);
}

static void the_next_plan_takes_only_its_own_images(void) {
    nf_ideal *ideal = example();
    nf_plan *plan, *next;
    nf_images *old, *images;
    nf_lift *lift;
    size_t primes, length;
    OK(nf_plan_new(ideal, NULL, &plan));
    OK(nf_plan_next(plan, NULL, &next));
    OK(nf_images_new(plan, 0, 2, NULL, &old));
    OK(nf_lift_new(next, NULL, &lift));
    FAILS(nf_lift_add(lift, old, NULL, &primes), NF_ERROR_FOREIGN_DATA, "another plan");
    FAILS(nf_images_new(next, UINT64_MAX, 1, NULL, &images), NF_ERROR_ARGUMENT, "shares");
    CHECK(nf_images_new(next, 0, UINT64_MAX, NULL, &images) == NF_ERROR_MEMORY_LIMIT);
    OK(nf_images_new(next, 0, 2, NULL, &images));
    OK(nf_lift_add(lift, images, NULL, &primes));
    nf_basis_free(finished(lift));

    uint8_t *bytes;
    nf_basis *basis;
    FAILS(nf_plan_to_bytes(plan, NULL, NULL, &bytes), NF_ERROR_ARGUMENT, "`length`");
    FAILS(nf_images_to_bytes(NULL, NULL, &length, &bytes), NF_ERROR_ARGUMENT, "`images`");
    CHECK(!bytes && length == 0 && nf_lift_next_share(NULL) == 0);
    FAILS(nf_lift_finish(lift, NULL, NULL, &basis), NF_ERROR_ARGUMENT, "`state`");
    nf_bytes_free(NULL);
    nf_lift_free(lift);
    nf_images_free(images);
    nf_images_free(old);
    nf_plan_free(next);
    nf_plan_free(plan);
    nf_ideal_free(ideal);
}

static void remove_folder(const char *path) {
    DIR *folder = opendir(path);
    for (struct dirent *entry; (entry = readdir(folder));) unlinkat(dirfd(folder), entry->d_name, 0);
    closedir(folder);
    CHECK(rmdir(path) == 0);
}

static void the_steps_and_the_loop_share_a_checkpoint(void) {
    char folder[] = "/tmp/nfgb-steps-XXXXXX";
    nf_ideal *ideal = example();
    nf_options *options = on_threads(1);
    nf_plan *plan;
    nf_images *images;
    nf_lift *lift;
    nf_basis *basis;
    size_t primes;
    CHECK(mkdtemp(folder));
    OK(nf_options_set_checkpoint(options, folder));
    OK(nf_plan_new(ideal, options, &plan));
    OK(nf_images_new(plan, 0, 2, options, &images));
    OK(nf_lift_new(plan, options, &lift));
    OK(nf_lift_add(lift, images, NULL, &primes));
    nf_lift_free(lift);
    OK(nf_lift_new(plan, options, &lift));
    CHECK(nf_lift_next_share(lift) == 2);

    OK(nf_modstd(ideal, options, &basis));
    CHECK(strcmp(written(basis, NF_FORMAT_LINES), BASIS) == 0);
    CHECK(statistic(basis, NF_STATISTIC_PLANS_REUSED) == 1);
    CHECK(statistic(basis, NF_STATISTIC_PRIMES_REUSED) == primes);
    CHECK(statistic(basis, NF_STATISTIC_RECORDS_SKIPPED) == 0);
    nf_basis_free(basis);

    OK(nf_ideal_add(ideal, "x"));
    FAILS(nf_modstd(ideal, options, &basis), NF_ERROR_FOREIGN_DATA, "another problem");
    OK(nf_options_set_checkpoint(options, ""));
    FAILS(nf_modstd(ideal, options, &basis), NF_ERROR_ARGUMENT, "empty");
    OK(nf_options_set_checkpoint(options, NULL));
    OK(nf_modstd(ideal, options, &basis));
    nf_basis_free(basis);
    nf_lift_free(lift);
    nf_images_free(images);
    nf_plan_free(plan);
    nf_options_free(options);
    nf_ideal_free(ideal);
    remove_folder(folder);
}

/* Computes a share of the current plan from bytes alone, as a worker would, and adds it. */
static size_t add_share(nf_lift *lift, const nf_ideal *ideal, uint64_t share) {
    nf_plan *plan, *copy;
    nf_images *images;
    uint8_t *bytes;
    size_t length, primes;
    OK(nf_lift_plan(lift, &plan));
    OK(nf_plan_to_bytes(plan, NULL, &length, &bytes));
    OK(nf_plan_from_bytes(ideal, bytes, length, NULL, &copy));
    nf_bytes_free(bytes);
    OK(nf_images_new(copy, share, 1, NULL, &images));
    OK(nf_images_to_bytes(images, NULL, &length, &bytes));
    nf_images_free(images);
    OK(nf_images_from_bytes(plan, bytes, length, NULL, &images));
    nf_bytes_free(bytes);
    OK(nf_lift_add(lift, images, NULL, &primes));
    nf_images_free(images);
    nf_plan_free(copy);
    nf_plan_free(plan);
    return primes;
}

/* A lift that has its images, and is at the stage of its test. */
static nf_lift *on_trial(const nf_ideal *ideal, const nf_options *options) {
    nf_plan *plan;
    nf_lift *lift;
    nf_lift_state state;
    nf_basis *basis;
    OK(nf_plan_new(ideal, options, &plan));
    OK(nf_lift_new(plan, options, &lift));
    nf_plan_free(plan);
    OK(nf_lift_spread_tests(lift));
    for (;;) {
        OK(nf_lift_finish(lift, options, &state, &basis));
        CHECK(state == NF_LIFT_NEEDS_IMAGES && !basis);
        if (nf_lift_stage(lift) > 0) return lift;
        add_share(lift, ideal, nf_lift_next_share(lift));
    }
}

/* Returns how many shares it took. */
static uint64_t pass_the_test(nf_lift *lift, const nf_ideal *ideal, const nf_options *options, nf_basis **basis) {
    nf_lift_state state = NF_LIFT_NEEDS_IMAGES;
    uint64_t shares = 0;
    for (; state == NF_LIFT_NEEDS_IMAGES; shares++) {
        CHECK(add_share(lift, ideal, nf_lift_next_share(lift)) > 0);
        OK(nf_lift_finish(lift, options, &state, basis));
    }
    CHECK(state == NF_LIFT_DONE && nf_basis_len(*basis) == 2 && element_is(*basis, 0, "y-3"));
    return shares;
}

static void a_test_is_spread_and_resumed(void) {
    const char *problem = "ring R = (0,a), (x,y), dp; minpoly = a^2+1; ideal I = 2*x^2-3^900*a, 2*y-6;";
    char folder[] = "/tmp/nfgb-steps-XXXXXX";
    nf_options *options = on_threads(1);
    nf_ideal *ideal;
    nf_basis *basis;
    OK(nf_ideal_read(problem, strlen(problem), NULL, &ideal));
    OK(nf_options_set_verification(options, NF_VERIFY_PROOF));
    nf_lift *lift = on_trial(ideal, options), *none;
    nf_plan *plan, *next;
    nf_images *late;
    size_t primes;
    OK(nf_lift_plan(lift, &plan));
    FAILS(nf_lift_new(plan, NULL, &none), NF_ERROR_ARGUMENT, "of a test");
    FAILS(nf_plan_next(plan, NULL, &next), NF_ERROR_ARGUMENT, "of a test");
    FAILS(nf_lift_spread_tests(NULL), NF_ERROR_ARGUMENT, "`lift`");
    FAILS(nf_lift_plan(NULL, &next), NF_ERROR_ARGUMENT, "`lift`");
    CHECK(nf_lift_stage(NULL) == 0 && nf_lift_next_share(lift) == 0);
    CHECK(nf_images_new(plan, 0, UINT64_MAX, NULL, &late) == NF_ERROR_MEMORY_LIMIT);
    OK(nf_images_new(plan, 1000, 1, NULL, &late));
    uint64_t shares = pass_the_test(lift, ideal, options, &basis);
    CHECK(shares > 6 && nf_basis_guarantee(basis) == NF_VERIFY_PROOF);
    OK(nf_lift_add(lift, late, NULL, &primes));
    CHECK(primes == 0);
    nf_images_free(late);
    nf_plan_free(plan);
    nf_basis_free(basis);
    nf_lift_free(lift);

    CHECK(mkdtemp(folder));
    OK(nf_options_set_checkpoint(options, folder));
    lift = on_trial(ideal, options);
    for (uint64_t share = 0; share < 4; share++) add_share(lift, ideal, share);
    nf_lift_free(lift);
    lift = on_trial(ideal, options);
    CHECK(pass_the_test(lift, ideal, options, &basis) <= shares - 3);
    nf_basis_free(basis);
    nf_lift_free(lift);
    OK(nf_modstd(ideal, options, &basis));
    nf_statistics *statistics;
    char *text;
    OK(nf_basis_statistics(basis, &statistics));
    OK(nf_statistics_to_string(statistics, &text));
    CHECK(strstr(text, "primes in the exact test: 0\n"));
    nf_string_free(text);
    nf_statistics_free(statistics);
    nf_basis_free(basis);
    nf_options_free(options);
    nf_ideal_free(ideal);
    remove_folder(folder);
}

static void results_are_written_and_read_back(void) {
    nf_ideal *ideal = example(), *read;
    nf_basis *basis;
    OK(nf_modstd(ideal, NULL, &basis));
    const char *script = written(basis, NF_FORMAT_SINGULAR);
    OK(nf_ideal_read(script, strlen(script), NULL, &read));
    check_example(read, NULL);
    nf_ideal_free(read);
    CHECK(strstr(written(basis, NF_FORMAT_JSON), "\"primes_reused\":0"));

    int full = open("/dev/full", O_WRONLY);
    FAILS(nf_basis_write(basis, NF_FORMAT_LINES, full, NULL), NF_ERROR_SYSTEM, "cannot write the basis");
    FAILS(nf_basis_write(basis, 0, full, NULL), NF_ERROR_ARGUMENT, "not a format");
    FAILS(nf_basis_write(basis, NF_FORMAT_LINES, -1, NULL), NF_ERROR_ARGUMENT, "descriptor");
    CHECK(close(full) == 0);
    FAILS(nf_ideal_read(PROBLEM, strlen(PROBLEM) - 2, NULL, &read), NF_ERROR_SYNTAX, "line 1");
    FAILS(nf_ideal_read(NULL, 1, NULL, &read), NF_ERROR_ARGUMENT, "`text`");
    nf_basis_free(basis);
    nf_ideal_free(ideal);
}

static void a_script_is_read_for_its_question_or_by_name(void) {
    const char *script = "ring R = 0, (x,y), dp; ideal I = x, 1 / 2*y; ideal J = y; std(I); eliminate(J, x);";
    nf_ideal *ideal;
    nf_basis *basis;
    char *warnings;
    FAILS(nf_ideal_read(script, strlen(script), NULL, &ideal), NF_ERROR_INPUT, "unclear");
    FAILS(nf_ideal_read_named(script, strlen(script), "K", NULL, &warnings, &ideal), NF_ERROR_SYNTAX, "`K`");
    CHECK(!warnings);
    FAILS(nf_ideal_read_named(script, strlen(script), "eliminate(J, x)", NULL, NULL, &ideal), NF_ERROR_UNSUPPORTED,
          "`eliminate`");
    OK(nf_ideal_read_named(script, strlen(script), "I", NULL, &warnings, &ideal));
    CHECK(strstr(warnings, "line 1, column 39: this division"));
    OK(nf_modstd(ideal, NULL, &basis));
    CHECK(nf_basis_len(basis) == 2);
    nf_string_free(warnings);
    nf_basis_free(basis);
    nf_ideal_free(ideal);
}

int main(void) {
    a_script_is_read_for_its_question_or_by_name();
    the_steps_go_through_bytes();
    the_next_plan_takes_only_its_own_images();
    the_steps_and_the_loop_share_a_checkpoint();
    a_test_is_spread_and_resumed();
    results_are_written_and_read_back();
}
