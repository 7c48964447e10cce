#!/usr/bin/env bash
# Installs the last commit in each way that a user may, and runs the default sweep in an empty folder.
#
# Usage: scripts/try_installs.sh [wheel] [pip-git] [cargo-git] [crates]      (all four by default)
#
#   wheel       the wheel that maturin builds, installed with no Rust on the PATH
#   pip-git     pip install git+file://…
#   cargo-git   cargo install --git file://…
#   crates      the files that `cargo package` makes, which see nothing else of the repository
#
# Each is a release build, or a dev build with PROFILE=dev. They share a target directory to save
# time. That is sound because all have the same commit, in copies that are newer than any earlier
# build, and the packaged crates lie under other paths and so are compiled on their own.
set -euo pipefail
repository=$(git -C "$(dirname "$0")" rev-parse --show-toplevel)
profile=${PROFILE:-release}
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
export CARGO_TARGET_DIR=${CARGO_TARGET_DIR:-$scratch/target}
export PIP_DISABLE_PIP_VERSION_CHECK=1

git clone --quiet "$repository" "$scratch/clone"
url=file://$scratch/clone
cd "$scratch"

# Each of these installs into the folder $1, so that the program is $1/bin/jamsearch.

install_wheel() {
    python3 -m venv tools
    tools/bin/pip install --quiet maturin==1.16.0
    (cd clone && ../tools/bin/maturin build --locked --profile "$profile" --out "$scratch/wheels")
    python3 -m venv "$1"
    PATH=$1/bin "$1/bin/pip" install --quiet --no-index wheels/jamsearch-*-abi3-*.whl
    ls -l wheels
}

install_pip-git() {
    python3 -m venv "$1"
    if [ "$profile" != release ]; then
        export MATURIN_PEP517_ARGS="--profile $profile ${MATURIN_PEP517_ARGS:-}"
    fi
    "$1/bin/pip" install --quiet --no-cache-dir "git+$url"
}

install_cargo-git() {
    cargo install --locked --profile "$profile" --root "$1" --git "$url" jamsearch
}

install_crates() {
    rm -f "$CARGO_TARGET_DIR"/package/jamsearch*.crate
    (cd clone && cargo package --workspace --locked --no-verify)
    mkdir crates
    # The unpacked crates stand in for the registry's. With their own old dates, cargo would take an
    # earlier build for theirs.
    echo '[patch.crates-io]' >patch.toml
    local file name
    for file in "$CARGO_TARGET_DIR"/package/jamsearch-[a-z]*.crate; do
        name=$(basename "$file" .crate)
        tar -xmzf "$file" -C crates
        echo "${name%-*} = { path = '$scratch/crates/$name' }" >>patch.toml
    done
    tar -xmzf "$CARGO_TARGET_DIR"/package/jamsearch-[0-9]*.crate -C crates
    cargo install --config "$scratch/patch.toml" --profile "$profile" --root "$1" \
        --path crates/jamsearch-[0-9]*
}

ways=("$@")
[ $# != 0 ] || ways=(wheel pip-git cargo-git crates)
for way in "${ways[@]}"; do
    if ! declare -F "install_$way" >/dev/null; then
        echo "unknown way $way; choose from wheel, pip-git, cargo-git and crates" >&2
        exit 2
    fi
done

for way in "${ways[@]}"; do
    root=$scratch/$way-install
    "install_$way" "$root"
    mkdir "$way-sweep"
    (
        cd "$way-sweep"
        "$root/bin/jamsearch" sweep >/dev/null
        "$root/bin/jamsearch" check results/pg/certificates/*.json >/dev/null
        if [ -e "$root/bin/python" ]; then
            "$root/bin/python" -c 'import jamsearch; assert jamsearch.search(speed=3).limit * 9 == 13'
        fi
    )
    cmp {"$way","${ways[0]}"}-sweep/results/pg/summary.json
    echo "== $way: the default sweep has run, and its certificates hold ($SECONDS s so far)"
done
