# shellcheck shell=bash
# The snippets in the docs. Run by scripts/test.sh.
# shellcheck disable=SC2154 # scripts/checks.sh sets the variables.

slow_checks+=(snippets)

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
    snippet docs/chains.md c >main.c
    compile cc app main.c
    expect "$(snippet docs/chains.md text)" ./app
}

slow_checks+=(recipes)

# Each block of C++ is a whole program, and the block of text after it is what it prints.
check_recipes() {
    requires c++
    need_install
    awk '/^```/ && file { file = ""; next } file { print >file }
        $0 == "```cpp" { file = ++count ".cpp" } $0 == "```text" { file = count ".txt" }' "$root/docs/recipes.md"
    local recipe
    for recipe in ./*.cpp; do
        compile c++ app -std=c++17 "$recipe"
        expect "$(<"${recipe%.cpp}.txt")" ./app
    done
}
