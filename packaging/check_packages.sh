#!/bin/sh
# Runs the program outside the checkout from the archive, from a wheel, and from an install by git URL, and checks the
# Debian package.
# The git URL installs the last commit, not the working tree.
set -eu
root=$(pwd)
scratch=$(mktemp -d)
trap 'chmod -R u+w "$scratch"; rm -rf "$scratch"' EXIT
unset PYTHONPATH

trains() {
    echo "== $1"
    "$2" train --screenshot "$scratch/$1" --lang zh
    test -s "$scratch/$1/training.png"
    "$2" train --lesson first-move --screenshot "$scratch/$1"
    test -s "$scratch/$1/debrief.png"
    "$2" voice sound_test --save "$scratch/$1"
    test -s "$scratch/$1/sound_test.wav"
    "$2" --version
    "$2" map import "$scratch/survey_example.csv" -o "$scratch/$1/survey.geojson" --json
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
cp station_maps/survey_example.csv "$scratch"
cd "$scratch"

# The archive: read-only, for a user with no Python on the path and no font installed.
mkdir "调车 卫士" archive
tar -xf "$root"/dist/shuntguard-*.tar.gz -C "调车 卫士"
chmod -R a-w "调车 卫士"
chmod a+rwx . archive
test -s "调车 卫士/shuntguard/licences/common/LGPL-3"
echo "<fontconfig/>" >fonts.conf
as_nobody=$([ "$(id -u)" != 0 ] || echo "$(command -v setpriv) --reuid=65534 --regid=65534 --clear-groups")
cat >bare <<END
#!/bin/sh
exec $as_nobody $(command -v env) -i PATH=/none HOME="$scratch/archive" FONTCONFIG_FILE="$scratch/fonts.conf" \\
    "$scratch/调车 卫士/shuntguard/shuntguard" "\$@"
END
chmod a+rx bare
trains archive "$scratch/bare"

echo "== deb"
dpkg-deb --extract "$root"/dist/shuntguard_*.deb deb
deb/opt/shuntguard/shuntguard --version
desktop-file-validate deb/usr/share/applications/*.desktop
sed -i "s|/usr/bin/shuntguard|$scratch/deb/opt/shuntguard/shuntguard|" deb/usr/lib/systemd/*/*.service
test -z "$(systemd-analyze verify --man=no deb/usr/lib/systemd/*/*.service 2>&1 | grep shuntguard | tee /dev/stderr)"

venv/bin/python -m pip install --quiet --constraint "$root/requirements.lock" wheels/*.whl
trains wheel venv/bin/shuntguard
venv/bin/python -c 'from app.hosts.onboard import OnboardHost; from app.simulation.scenario import load_scenario'

venv/bin/python -m pip uninstall --quiet --yes shuntguard
venv/bin/python -m pip install --quiet --constraint "$root/requirements.lock" "git+file://$root"
trains git venv/bin/shuntguard
