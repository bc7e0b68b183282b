# shellcheck shell=bash
# The C demo. Run by scripts/test.sh.
# shellcheck disable=SC2154 # scripts/checks.sh sets the variables.

slow_checks+=(demo)

check_demo() {
    need_install
    DEMO=$built/demo python3 -m unittest discover -s "$root/examples/demo"
}
