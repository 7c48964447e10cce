#!/usr/bin/env bash
# Rebuilds every sweep under results/ from configs/. On an unchanged checkout, git stays clean.
set -euo pipefail
cd "$(dirname "$0")/.."

cargo build --release
for config in configs/*.toml; do
  target/release/jamsearch sweep "$config"
done
target/release/jamsearch search --speed 2.5 --simplest 0.15 --out results/small/pg-2.5.json
target/release/jamsearch export results/small/pg-2.5.json --out results/small/pg-2.5.svg
