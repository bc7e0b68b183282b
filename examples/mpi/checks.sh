# shellcheck shell=bash
# The MPI example. Run by scripts/test.sh.
# shellcheck disable=SC2154 # scripts/checks.sh sets the variables.

slow_checks+=(mpi)

# Two local ranks, over shared memory and loopback only, against a plain program run on each pair in turn.
check_mpi() {
    requires mpicc mpirun
    need_install
    compile mpicc all_pairs "$root/examples/mpi/all_pairs.c" "$root/examples/numbers/numbers.c"
    compile cc length "$root"/examples/numbers/{length,numbers}.c
    local first second row serial=()
    for first in 1 2 3 4 5; do
        awk -v seed=$first 'BEGIN { srand(seed); for (i = 0; i < 900 * seed; ++i) print int(rand() * 300) }' >$first.txt
    done
    for first in ?.txt; do
        row=()
        for second in ?.txt; do row+=("$(./length "$first" "$second")"); done
        serial+=("${row[*]}")
    done
    export OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1
    expect "$(printf '%s\n' "${serial[@]}")" mpirun -np 2 --oversubscribe --bind-to none --mca plm isolated \
        --mca pml ob1 --mca btl self,vader --mca oob_tcp_if_include lo ./all_pairs ./?.txt
}
