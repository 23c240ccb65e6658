//! A search through a large pack, without the cache and then from it.

use std::fs;
use std::path::Path;
use std::process::Command;
use std::time::{Duration, Instant};

use anyhow::{Result, ensure};
use xtask::audio::Audio;
use xtask::bundle::release_command;
use xtask::workspace::output;

/// Half are one-shots, and half are loops.
const LENGTHS_S: [f64; 2] = [1.2, 8.0];
const DIFFERENT_FILES: usize = 50;

/// Its output, its time by the clock, and its peak memory in MB.
fn search(pack: &Path, cache: &Path) -> Result<(String, f64, f64)> {
    let (report, mut command) = (cache.with_extension("txt"), Command::new("time"));
    command.args(["-f", "%M", "-o"]).args([&report, &release_command()?, pack]);
    command
        .arg("--project=Gm,140")
        .env(xtask::workspace::CACHE_VARIABLE, cache)
        .stderr(std::process::Stdio::null());
    let start = Instant::now();
    let (listing, clock_s) = (output(&mut command)?, start.elapsed().as_secs_f64());
    Ok((listing, clock_s, fs::read_to_string(&report)?.trim().parse::<f64>()? * 1024.0 / 1e6))
}

pub fn measure(minute: &Audio, folder: &Path) -> Result<()> {
    println!("A pack of one-shots and loops with --project, by the clock");
    for count in [2000, 20_000] {
        let [pack, cache] = ["pack", "cache"].map(|name| folder.join(format!("{name} {count}")));
        let path = |index: usize| pack.join(format!("{}/Sample {index}.wav", index / 100));
        for index in 0..count {
            fs::create_dir_all(pack.join((index / 100).to_string()))?;
            if index < DIFFERENT_FILES {
                let [first, length] =
                    [index as f64, LENGTHS_S[index % 2]].map(|s| (s * minute.rate_hz) as usize);
                let channels =
                    minute.channels.iter().map(|all| all[first..][..length].to_vec()).collect();
                Audio { channels, ..*minute }.write_wav(&path(index), 1)?;
            } else {
                fs::hard_link(path(index % DIFFERENT_FILES), path(index))?;
            }
        }
        // The cache does not keep a file that has only just changed.
        std::thread::sleep(Duration::from_millis(100));
        let ((first, first_s, first_mb), (second, second_s, second_mb)) =
            (search(&pack, &cache)?, search(&pack, &cache)?);
        let again = |_| search(&pack, &cache).map(|run| run.1);
        let mut times_s = (0..4).map(again).chain([Ok(second_s)]).collect::<Result<Vec<_>>>()?;
        times_s.sort_by(f64::total_cmp);
        let second_s = times_s[2];
        ensure!(first == second, "the second search gave another output");
        let cache_mb = cache.join("keyglass/findings.redb").metadata()?.len() as f64 / 1e6;
        println!(
            "  {count:>5} files: first {first_s:.2} s and {first_mb:.0} MB, then {second_s:.3} s and \
             {second_mb:.0} MB: {:.0} x as fast, with a cache of {cache_mb:.1} MB",
            first_s / second_s
        );
    }
    Ok(())
}
