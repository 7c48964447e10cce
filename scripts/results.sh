#!/usr/bin/env bash
# Rebuilds every sweep under results/ from configs/. On an unchanged checkout, git stays clean.
# Each folder is emptied first, since a sweep would keep any stronger certificate that it finds there.
set -euo pipefail
cd "$(dirname "$0")/.."

cargo build --release
for config in configs/*.toml; do
  rm -rf "results/$(basename "$config" .toml)"
  target/release/jamsearch sweep "$config"
done
target/release/jamsearch search --speed 2.5 --simplest 0.15 --out results/small/pg-2.5.json
target/release/jamsearch export results/small/pg-2.5.json --out results/small/pg-2.5.svg
