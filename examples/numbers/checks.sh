# shellcheck shell=bash
# The reader of bare numbers that the MPI example and the benchmark share. Run by scripts/test.sh.
# shellcheck disable=SC2154 # scripts/checks.sh sets the variables.

slow_checks+=(numbers)

# length_of TEXT [TEXT]: the length for two files that hold these texts, or the first twice.
length_of() {
    printf %b "$1" >a.txt
    printf %b "${2-$1}" >b.txt
    ./length a.txt b.txt
}

check_numbers() {
    need_install
    compile cc length "$root"/examples/numbers/{length,numbers}.c
    expect 3 length_of '\xEF\xBB\xBF-1\r\n\r\n+2\t 03' '-1 2\r3\n'
    expect 0 length_of '' ' \n'
    expect 4 length_of '-0.0 .1 2. 1e3' '0 0.10 2 1000'
    expect 4 length_of '-9223372036854775808 9007199254740992 9007199254740993 9223372036854775807'
    expect 3 length_of '0 18446744073709551614 18446744073709551615'
    expect 2 length_of '0.5 9007199254740992'

    local word
    for word in x 1,2 nan inf 0x10 1e - . 1.2.3 '1\x002' 1-2; do
        refuses '^a.txt:3: ".*" is not a number' length_of "1\r\n\n$word" 1
    done
    for word in 18446744073709551616 -9223372036854775809; do refuses 'does not fit' length_of $word 1; done
    for word in '9007199254740993 0.5' 9007199254740993.0 '-1 18446744073709551615'; do
        refuses 'would be rounded' length_of "$word" 1
    done
    for word in 1e999 1e-999; do refuses 'beyond the range' length_of $word 1; done
    refuses '^absent: ' ./length absent b.txt
}
