#!/usr/bin/env bash
# Rebuilds everything under results/. On an unchanged checkout, git stays clean.
# Each folder is emptied first, since a sweep would keep any stronger certificate that it finds there.
set -euo pipefail
cd "$(dirname "$0")/.."

cargo build --release
for config in configs/*.toml; do
  rm -rf "results/$(basename "$config" .toml)"
  target/release/jamsearch sweep "$config"
done
target/release/jamsearch search --speed 2.5 --sizes 1,4,11,14 --out results/small/pg-2.5.json
target/release/jamsearch export results/small/pg-2.5.json --out results/small/pg-2.5.svg
target/release/jamsearch simulate configs/instances/three-faults.json --speed 1.5 --opt \
  --draw results/small/three-faults.svg
target/release/jamsearch prove --policy prudent --speed 2 --sizes 1,2,4 \
  --lower-out results/small/prudent-2.json --out results/small/prudent-2-upper.json
for speed in 2.7 3 3.3 3.38; do
  target/release/jamsearch ladder --speed $speed --out "results/ladders/ladder-$speed.json"
done
target/release/jamsearch ladder --max-sizes 669 \
  --table results/ladders/speeds.csv --chart results/ladders/speeds.svg
