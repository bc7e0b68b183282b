# shellcheck shell=bash
# The Python package. Run by scripts/test.sh.
# shellcheck disable=SC2154 # scripts/checks.sh sets the variables.

slow_checks+=(python_lint python_types python_tests python_bench python_install wheel_tag wheel_oldest wheel_newest)

check_python_lint() {
    cargo clippy --version || skip clippy
    need_python_tools
    cd "$root" || return
    ruff check .
    ruff format --check .
    cd python || return
    cargo fmt --check
    # A release build, whose macros and build scripts the wheel can reuse.
    cargo clippy --release --locked -- -D warnings
}

check_python_types() {
    need_wheel
    local config=$root/python/pyproject.toml
    python3 -m mypy --config-file "$config" "$root"/python/{py_src/lcis,bench.py}
    python3 -m mypy.stubtest --mypy-config-file "$config" lcis._native
}

check_python_tests() {
    need_wheel
    python3 -m pytest -q "$root/python/tests"
    python3 -m doctest "$root"/{README.md,docs/python.md,docs/recipes.md,python/README.md}
}

# The benchmark's own checks, on short inputs. Its times are not looked at.
check_python_bench() {
    need_install
    need_wheel
    python3 "$root/python/bench.py" "$prefix/lib/liblcis.so.1" 3000
}

# install_and_solve PYTHON PIP_ARGUMENT...: installs the package into a new ./venv, and calls it.
install_and_solve() {
    # The multiples of 6 below 60,000.
    local script='import lcis, numpy; print(lcis.length(range(0, 60000, 2), numpy.arange(0, 60000, 1.5)))'
    "$1" -m venv --clear venv || skip "Python's venv"
    venv/bin/pip install --quiet --no-compile --disable-pip-version-check "${@:2}"
    expect 10000 venv/bin/python -c "$script"
}

# Installs the package from source in both ways, outside the checkout. The second installs what is committed.
check_python_install() {
    git -C "$root" cat-file -e HEAD:python/pyproject.toml || skip "a git checkout"
    need_python_tools
    (cd "$root/python" && maturin sdist --out "$OLDPWD")
    unset PYTHONPATH
    # Not the wheel's folder: cargo would leave the committed code's module there, and take it for the checkout's.
    export CARGO_TARGET_DIR=$PWD/target
    # This checks the packaging, so it need not wait for the optimiser.
    export CARGO_PROFILE_RELEASE_OPT_LEVEL=0 CARGO_PROFILE_RELEASE_LTO=off CARGO_PROFILE_RELEASE_CODEGEN_UNITS=16
    install_and_solve python3 ./lcis-*.tar.gz
    install_and_solve python3 "git+file://$root#subdirectory=python"
}

# What auditwheel finds in the module earns the tag in the wheel's name, and no library would have to be bundled.
check_wheel_tag() {
    fetch auditwheel auditwheel==6.8.2 || skip auditwheel
    need_wheel
    local tag wheel=("$scratch"/wheel/*.whl)
    tag=manylinux_2_17_$(uname -m)
    [[ ${wheel[0]} == */lcis-$(version)-cp$(claimed_pythons | head -n 1 | tr -d .)-abi3-*$tag* ]]
    PYTHONPATH=$tools/auditwheel python3 -m auditwheel show "${wheel[0]}" | tr '\n' ' ' >report
    grep -F "is consistent with the following platform tag: \"$tag\"" report
}

# Prints the versions of CPython that the package's metadata names, from the oldest.
claimed_pythons() { sed -n 's/.*:: Python :: \(3\.[0-9]*\)".*/\1/p' "$root/python/pyproject.toml"; }

# Versions that the oldest CPython and the newest can both install.
wheel_test_tools=(pytest==9.2.0 hypothesis==6.168.5 tqdm==4.70.2)

# test_wheel_on VERSION NUMPY PANDAS: installs the wheel on that CPython, with no compiler and nothing but NumPy. Then
# it runs the tests that need no other library of columns than pandas.
test_wheel_on() {
    local python=$tools/cpython-$1/bin/python tests
    fetch_conda "cpython-$1" "python=$1" || skip "micromamba, to fetch CPython $1"
    need_wheel
    unset PYTHONPATH
    PATH=/nowhere install_and_solve "$python" --only-binary :all: "$scratch"/wheel/*.whl "$2"
    venv/bin/pip install --quiet --no-compile --disable-pip-version-check "$2" "$3" "${wheel_test_tools[@]}"
    mapfile -t tests < <(grep -LE 'import (dask|polars|pyarrow|xarray)' "$root"/python/tests/test_*.py)
    venv/bin/python -m pytest -q "${tests[@]}"
}

check_wheel_oldest() {
    local numpy
    numpy=$(sed -n 's/^dependencies = \["numpy>=\(.*\)"\]/\1/p' "$root/python/pyproject.toml")
    test_wheel_on "$(claimed_pythons | head -n 1)" "numpy==$numpy" pandas==2.0.3
}

check_wheel_newest() { test_wheel_on "$(claimed_pythons | tail -n 1)" numpy==2.5.5 pandas==3.1.2; }
