# shellcheck shell=bash
# The example of plain FFI from Python. Run by scripts/test.sh.
# shellcheck disable=SC2154 # scripts/checks.sh sets the variables.

slow_checks+=(python)

python_packages=(numpy mypy==2.5.0)

check_python() {
    fetch python "${python_packages[@]}" || skip "${python_packages[*]}"
    need_install
    export PYTHONPATH=$tools/python LCIS_LIBRARY=$prefix/lib/liblcis.so.1
    cd "$root" || return
    python3 -m mypy --strict --cache-dir target/mypy examples/python/lcis.py benches/plot.py cli/bench.py
    python3 -m unittest discover -s examples/python
    expect "[1.5 2.  4. ]" python3 examples/python/lcis.py
}
