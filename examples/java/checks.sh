# shellcheck shell=bash
# The Java example. Run by scripts/test.sh.
# shellcheck disable=SC2154 # scripts/checks.sh sets the variables.

slow_checks+=(java)

check_java() {
    local jna=${JNA_JAR:-/usr/share/java/jna.jar} example=$root/examples/java
    requires javac java checkstyle
    [[ -f $jna ]] || skip "JNA (set JNA_JAR)"
    need_install
    checkstyle -c "$example/checkstyle.xml" "$example/Lcis.java"
    javac -Xlint:all -Werror -cp "$jna" -d . "$example/Lcis.java"
    expect "[0, 2, 3] [0, 1, 2]" java -cp "$jna:." -Djna.library.path="$prefix/lib" Lcis -1,9,5,7 -1,5,7
    expect "[0, 2, 3]" java -cp "$jna:." -Djna.library.path="$prefix/lib" Lcis -1,9,5,7
    expect "[] []" java -cp "$jna:." -Djna.library.path="$prefix/lib" Lcis 1 2
}
