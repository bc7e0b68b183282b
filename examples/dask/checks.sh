# shellcheck shell=bash
# The Python package on a local Dask cluster. Run by scripts/test.sh.
# shellcheck disable=SC2154 # scripts/checks.sh sets the variables.

slow_checks+=(dask)

check_dask() {
    need_wheel
    python3 -m mypy --config-file "$root/python/pyproject.toml" "$root/examples/dask/matrix.py"
    python3 -m pytest -q -p no:cacheprovider "$root/examples/dask"
}
