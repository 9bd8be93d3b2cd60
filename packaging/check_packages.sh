#!/bin/sh
# Runs training mode and a site outside the checkout from the bundle, from a wheel, and from an install by git URL.
# The git URL installs the last commit, not the working tree.
set -eu
root=$(pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
unset PYTHONPATH

trains() {
    echo "== $1"
    "$2" train --screenshot "$scratch/$1" --lang zh
    test -s "$scratch/$1/training.png"
    "$2" map import "$root/station_maps/survey_example.csv" -o "$scratch/$1/survey.geojson" --json
    "$2" campaign protection --runs 2 --jobs 2 --json
    runs_a_site "$scratch/$1/site" "$2"
    "$2" records verify "$scratch/$1/site"
    "$2" maintenance "$scratch/$1/site" --screenshot "$scratch/$1"
}

runs_a_site() {
    "$2" site init "$1" --sockets >/dev/null
    "$2" site run "$1" </dev/null &
    site=$!
    status=0
    timeout 90 sh -c 'until grep -qs "state is known" "$0"/data/ground-b/logs/*.log; do sleep 1; done' "$1" &&
        echo "a long password" | "$2" users set admin --role administrator --password-stdin --config "$1/ground-a.toml" &&
        timeout 90 sh -c 'until grep -qs "following ground" "$0"/data/cab-5001/logs/*.log; do sleep 1; done' "$1" ||
        status=1
    kill "$site"
    wait "$site"
    return "$status"
}

"$root/.venv/bin/python" -m pip wheel --quiet --no-deps --wheel-dir "$scratch/wheels" "$root"
"$root/.venv/bin/python" -m venv "$scratch/venv"
cp -r dist/shuntguard "$scratch/调车 卫士"
cd "$scratch"

trains bundle "$scratch/调车 卫士/shuntguard"

venv/bin/python -m pip install --quiet --constraint "$root/requirements.lock" wheels/*.whl
trains wheel venv/bin/shuntguard

venv/bin/python -m pip uninstall --quiet --yes shuntguard
venv/bin/python -m pip install --quiet --constraint "$root/requirements.lock" "git+file://$root"
trains git venv/bin/shuntguard
