#include "cpus.h"

#include "job.h"

#include <limits.h>
#include <sched.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#ifndef __linux__
/* No process is bound there, so its affinity is just the number of CPUs. */
typedef long cpu_set_t;
#define CPU_EQUAL(first, second) (*(first) == *(second))
#define CPU_COUNT(set) (*(set))
#define sched_getaffinity(process, size, set) (*(set) = sysconf(_SC_NPROCESSORS_ONLN))
#endif

/* The tests put files of their own under another root. */
#ifndef SYSTEM_ROOT
#define SYSTEM_ROOT ""
#endif
#define CGROUP_MOUNT SYSTEM_ROOT "/sys/fs/cgroup"
#define CGROUP_MEMBERSHIPS SYSTEM_ROOT "/proc/self/cgroup"

enum { MOST_QUOTAS = 16 };

/* What a control group allows all its members together. The inode of its folder tells it from others. */
struct quota {
    ino_t group;
    double cpus;
};

struct allowance {
    cpu_set_t affinity;
    int quota_count;
    struct quota quotas[MOST_QUOTAS];
};

/* Returns how many numbers, up to two, the file begins with. */
static int read_numbers(const char *folder, const char *name, double *first, double *second) {
    char path[PATH_MAX + 32];
    snprintf(path, sizeof path, "%s/%s", folder, name);
    FILE *file = fopen(path, "r");
    if (!file) return 0;
    int count = fscanf(file, "%lf %lf", first, second);
    fclose(file);
    return count;
}

/* Version 2 has one file, which says "max" for no quota. Version 1 has two, and says -1. */
static void add_quota(struct allowance *own, const char *folder) {
    double time, period, unused;
    bool is_given = read_numbers(folder, "cpu.max", &time, &period) == 2 ||
                    (read_numbers(folder, "cpu.cfs_quota_us", &time, &unused) == 1 &&
                     read_numbers(folder, "cpu.cfs_period_us", &period, &unused) == 1);
    struct stat status;
    if (!is_given || time <= 0 || period <= 0 || stat(folder, &status) != 0) return;
    if (own->quota_count < MOST_QUOTAS) own->quotas[own->quota_count++] = (struct quota){status.st_ino, time / period};
}

/* The quotas of a group and of all those above it. */
static void add_quotas(struct allowance *own, const char *root, const char *group) {
    char folder[PATH_MAX];
    snprintf(folder, sizeof folder, "%s%s", root, group);
    add_quota(own, folder);
    for (char *slash; (slash = strrchr(folder + strlen(root), '/'));) {
        *slash = '\0';
        add_quota(own, folder);
    }
}

static bool has_cpu(char *controllers) {
    for (char *name; (name = strsep(&controllers, ","));)
        if (strcmp(name, "cpu") == 0) return true;
    return false;
}

/* Each line is "number:controllers:group", with no controllers in version 2. */
static void find_quotas(struct allowance *own) {
    FILE *file = fopen(CGROUP_MEMBERSHIPS, "r");
    if (!file) return;
    for (char line[PATH_MAX]; fgets(line, sizeof line, file);) {
        char *rest = line;
        strsep(&rest, ":");
        char *controllers = strsep(&rest, ":");
        char *group = strsep(&rest, "\n");
        if (!group) continue;
        if (*controllers == '\0') add_quotas(own, CGROUP_MOUNT, group);
        else if (has_cpu(controllers)) add_quotas(own, CGROUP_MOUNT "/cpu", group);
    }
    fclose(file);
}

static bool is_under(const struct allowance *rank, struct quota quota) {
    for (int k = 0; k < rank->quota_count; k++)
        if (rank->quotas[k].group == quota.group) return true;
    return false;
}

/* The ranks that are bound alike divide their CPUs, and those under one quota divide that. */
static uint64_t share_of(const struct allowance *own, const struct allowance *all, int neighbours) {
    int alike = 0;
    for (int rank = 0; rank < neighbours; rank++) alike += CPU_EQUAL(&own->affinity, &all[rank].affinity);
    double cpus = (double)CPU_COUNT(&own->affinity) / alike;
    for (int k = 0; k < own->quota_count; k++) {
        int members = 0;
        for (int rank = 0; rank < neighbours; rank++) members += is_under(&all[rank], own->quotas[k]);
        if (own->quotas[k].cpus / members < cpus) cpus = own->quotas[k].cpus / members;
    }
    return cpus < 1 ? 1 : (uint64_t)cpus;
}

uint64_t own_cpus(void) {
    struct allowance own = {0};
    sched_getaffinity(0, sizeof own.affinity, &own.affinity);
    find_quotas(&own);
    MPI_Comm node;
    int neighbours;
    MPI_Comm_split_type(MPI_COMM_WORLD, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &node);
    MPI_Comm_size(node, &neighbours);
    struct allowance *all = resized(NULL, neighbours * sizeof own);
    MPI_Allgather(&own, sizeof own, MPI_BYTE, all, sizeof own, MPI_BYTE, node);
    uint64_t cpus = share_of(&own, all, neighbours);
    free(all);
    MPI_Comm_free(&node);
    return cpus;
}
