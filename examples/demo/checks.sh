# shellcheck shell=bash
# The C demo. Run by scripts/test.sh.
# shellcheck disable=SC2154 # scripts/checks.sh sets the variables.

slow_checks+=(demo)

check_demo() {
    need_install
    "$built/demo" >printed
    expect "length: 4" head -n 1 printed
    expect "5 = a[6] = b[6]" tail -n 1 printed
    refuses 'takes no arguments' "$built/demo" a.txt b.txt
}
