# shellcheck shell=bash
# The lcis command. Run by scripts/test.sh. Every check is a slow one, since each builds the command's dependencies.
# shellcheck disable=SC2154 # scripts/checks.sh sets the variables.

slow_checks+=(command_lint command command_install command_fuzz)

check_command_lint() {
    cargo fmt --version || skip rustfmt
    cargo clippy --version || skip clippy
    requires c++
    cd "$root" || return
    cargo fmt --check --package lcis-cli
    cargo clippy --locked --package lcis-cli --all-targets --all-features -- -D warnings
}

check_command() {
    cargo test --locked --manifest-path "$root/Cargo.toml" --package lcis-cli
}

# Both ways to get it. They share one build of the dependencies, which is not optimised, to save minutes.
check_command_install() {
    requires git
    export CARGO_TARGET_DIR=$root/target/command-install CARGO_PROFILE_RELEASE_OPT_LEVEL=0 CARGO_PROFILE_RELEASE_LTO=off
    make_repository origin
    cargo install --locked --git "file://$PWD/origin" --root installed lcis-cli

    printf 'day;price\nMon;1,5\nTue;0,5\nWed;2\n' >prices.csv
    printf '0.5 1.5\n2\n' >-list.txt
    expect "lcis $(version)" installed/bin/lcis --version
    expect "length: 2" installed/bin/lcis --length prices.csv ./-list.txt
    # The commands in the README and the manual give what is shown after them.
    awk '/^```/ { inside = $0 == "```console"; next } inside' "$root/README.md" "$root/docs/command.md" >transcript
    mkdir examples
    PATH=$PWD/installed/bin:$PATH expect "$(grep -v '^\$ ' transcript)" bash -ec "cd examples; $(sed -n 's/^\$ //p' transcript)"
    expect "length: 3" "$root/scripts/demo.sh" --length - <-list.txt
    "$root/scripts/demo.sh" -list.txt prices.csv >printed
    expect "length: 2" head -n 1 printed
}

check_command_fuzz() {
    requires c++
    "$root/scripts/fuzz-command.sh" -seed=1 -runs=3000
}
