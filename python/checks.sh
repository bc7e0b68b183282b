# shellcheck shell=bash
# The Python package. Run by scripts/test.sh.
# shellcheck disable=SC2154 # scripts/checks.sh sets the variables.

slow_checks+=(python_lint python_types python_tests python_bench python_install)

python_tools=(
    ruff==0.17.8 mypy==2.5.0 maturin==1.16.0 pytest==9.2.0 hypothesis==6.177.1 numpy==2.4.6 pandas==3.1.2 tqdm==4.70.2
    pyarrow==26.0.1 distributed==2026.11.0 longest-increasing-subsequence==0.1.7
)

need_python_tools() {
    fetch python-package "${python_tools[@]}" || skip "${python_tools[*]}"
    export PATH=$tools/python-package/bin:$PATH PYTHONPATH=$tools/python-package
    export CARGO_TARGET_DIR=$root/target/python MYPY_CACHE_DIR=$root/target/mypy-package
}

# Builds the wheel into `$scratch/wheel`, unless an earlier check has, and lets Python import it.
need_wheel() {
    need_python_tools
    if [[ ! -d $scratch/site ]]; then
        (cd "$root/python" && maturin build --release --locked --out "$scratch/wheel")
        python3 -m zipfile --extract "$scratch"/wheel/lcis-*-abi3-*.whl "$scratch/site"
    fi
    PYTHONPATH=$scratch/site:$PYTHONPATH
}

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
    python3 -m doctest "$root"/{README.md,docs/python.md,python/README.md}
}

# The benchmark's own checks, on short inputs. Its times are not looked at.
check_python_bench() {
    need_install
    need_wheel
    python3 "$root/python/bench.py" "$prefix/lib/liblcis.so.1" 3000
}

# Installs the package in each of the three ways, outside the checkout. The last one installs what is committed.
check_python_install() {
    git -C "$root" cat-file -e HEAD:python/pyproject.toml || skip "a git checkout"
    need_wheel
    (cd "$root/python" && maturin sdist --out "$OLDPWD")
    unset PYTHONPATH
    # Not the wheel's folder: cargo would leave the committed code's module there, and take it for the checkout's.
    export CARGO_TARGET_DIR=$PWD/target
    # This checks the packaging, so it need not wait for the optimiser.
    export CARGO_PROFILE_RELEASE_OPT_LEVEL=0 CARGO_PROFILE_RELEASE_LTO=off CARGO_PROFILE_RELEASE_CODEGEN_UNITS=16
    # The multiples of 6 below 60,000.
    local script='import lcis, numpy; print(lcis.length(range(0, 60000, 2), numpy.arange(0, 60000, 1.5)))'
    local origin
    for origin in "$scratch"/wheel/*.whl ./lcis-*.tar.gz "git+file://$root#subdirectory=python"; do
        python3 -m venv --clear venv || skip "Python's venv"
        venv/bin/pip install --quiet --no-compile --disable-pip-version-check "$origin"
        expect 10000 venv/bin/python -c "$script"
    done
}
