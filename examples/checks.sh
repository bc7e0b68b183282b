# shellcheck shell=bash
# The examples and the snippets in the docs: linted, built and run. Run by scripts/test.sh.
# shellcheck disable=SC2154 # scripts/checks.sh sets the variables.

# shellcheck disable=SC2034
example_checks=(demo snippets python node java mpi)

python_packages=(numpy ruff==0.17.8 mypy==2.5.0)

check_demo() {
    need_install
    DEMO=$built/demo python3 -m unittest discover -s "$root/examples/demo"
}

# snippet FILE LANGUAGE: prints the file's first block of code in that language.
snippet() { awk -v fence="\`\`\`$2" 'inside && /^```/ { exit } inside; $0 == fence { inside = 1 }' "$root/$1"; }

check_snippets() {
    requires c++
    need_install
    snippet README.md c >main.c
    { printf 'cmake_minimum_required(VERSION 3.20)\nproject(app C)\n' && snippet README.md cmake; } >CMakeLists.txt
    cmake -S . -B built -DCMAKE_PREFIX_PATH="$prefix" -DCMAKE_C_FLAGS="${strict[*]}"
    cmake --build built
    expect "$(snippet README.md text)" built/app
    snippet docs/languages.md cpp >main.cpp
    compile c++ app -std=c++17 main.cpp
    expect "$(snippet docs/languages.md text)" ./app
}

check_python() {
    fetch python "${python_packages[@]}" || skip "${python_packages[*]}"
    need_install
    export PYTHONPATH=$tools/python LCIS_LIBRARY=$prefix/lib/liblcis.so.1
    cd "$root" || return
    "$tools/python/bin/ruff" check .
    "$tools/python/bin/ruff" format --check .
    python3 -m mypy --strict --cache-dir target/mypy examples/python/lcis.py benches/plot.py
    python3 -m unittest discover -s examples/python
    expect "[1.5 2.  4. ]" python3 examples/python/lcis.py
}

check_node() {
    requires node npm
    need_install
    mkdir -p "$tools/node"
    cd "$tools/node" || return
    cp "$root"/examples/node/*.{mjs,json} .
    npm install --no-audit --no-fund
    npm run lint
    LCIS_LIBRARY=$prefix/lib/liblcis.so.1 npm test
}

check_java() {
    local jna=${JNA_JAR:-/usr/share/java/jna.jar} example=$root/examples/java
    requires javac java checkstyle
    [[ -f $jna ]] || skip "JNA (set JNA_JAR)"
    need_install
    checkstyle -c "$example/checkstyle.xml" "$example/Lcis.java"
    javac -Xlint:all -Werror -cp "$jna" -d . "$example/Lcis.java"
    expect "[0, 2, 3] [0, 1, 2]" java -cp "$jna:." -Djna.library.path="$prefix/lib" Lcis -1,9,5,7 -1,5,7
    expect "[] []" java -cp "$jna:." -Djna.library.path="$prefix/lib" Lcis 1 2
}

# Two local ranks, over shared memory and loopback only, against the demo run on each pair in turn.
check_mpi() {
    requires mpicc mpirun
    need_install
    compile mpicc all_pairs "$root/examples/mpi/all_pairs.c" "$root/examples/demo/numbers.c"
    local first second row serial=()
    for first in 1 2 3 4 5; do
        awk -v seed=$first 'BEGIN { srand(seed); for (i = 0; i < 900 * seed; ++i) print int(rand() * 300) }' >$first.txt
    done
    for first in ?.txt; do
        row=()
        for second in ?.txt; do row+=("$("$built/demo" "$first" "$second" | sed -n 's/^length: //p')"); done
        serial+=("${row[*]}")
    done
    export OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1
    expect "$(printf '%s\n' "${serial[@]}")" mpirun -np 2 --oversubscribe --bind-to none --mca plm isolated \
        --mca pml ob1 --mca btl self,vader --mca oob_tcp_if_include lo ./all_pairs ./?.txt
}
