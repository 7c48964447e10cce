//! Fingerprints the search's source, for `FINGERPRINT`. A sweep tells builds apart by their
//! executable, and falls back on this only where it cannot read that.

use std::path::Path;

fn main() -> std::io::Result<()> {
    println!("cargo::rerun-if-changed=src");
    println!(
        "cargo::rustc-env=SOURCE_FINGERPRINT={:016x}",
        fingerprint(Path::new("src"), 0xcbf2_9ce4_8422_2325)?
    );
    Ok(())
}

/// FNV-1a, which is the same on every machine.
fn fingerprint(path: &Path, hash: u64) -> std::io::Result<u64> {
    if path.is_file() {
        let step = |hash: u64, byte: u8| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3);
        return Ok(std::fs::read(path)?.into_iter().fold(hash, step));
    }
    let mut paths =
        path.read_dir()?.map(|entry| Ok(entry?.path())).collect::<std::io::Result<Vec<_>>>()?;
    paths.sort();
    paths.iter().try_fold(hash, |hash, path| fingerprint(path, hash))
}
