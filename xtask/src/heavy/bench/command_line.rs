//! The release command line, as a process of its own.

use std::fs;
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Instant;

use anyhow::Result;
use xtask::audio::Audio;
use xtask::bundle::release_command;
use xtask::workspace::output;

use super::peer;
use super::turns::medians;

const RUNS: usize = 7;
/// Each format's name, its extension, and how ffmpeg is to encode it.
const FORMATS: [(&str, &str, &[&str]); 6] = [
    ("WAV", "wav", &[]),
    ("FLAC", "flac", &[]),
    ("MP3, 128 kbit/s", "mp3", &["-b:a", "128k"]),
    ("MP3, 320 kbit/s", "mp3", &["-b:a", "320k"]),
    ("M4A, 128 kbit/s", "m4a", &["-b:a", "128k"]),
    ("M4A, 256 kbit/s", "m4a", &["-b:a", "256k"]),
];

/// User and system time of all the children that have ended.
pub fn children_time_s() -> f64 {
    // SAFETY: `rusage` is plain data, which the call fills in.
    let usage = unsafe {
        let mut usage: libc::rusage = std::mem::zeroed();
        libc::getrusage(libc::RUSAGE_CHILDREN, &mut usage);
        usage
    };
    [usage.ru_utime, usage.ru_stime]
        .iter()
        .map(|time| time.tv_sec as f64 + time.tv_usec as f64 / 1e6)
        .sum()
}

/// The time on the processor, and on the clock.
fn time_s(options: &[&str], path: &Path) -> Result<[f64; 2]> {
    let mut command = Command::new(release_command()?);
    let (before_s, start) = (children_time_s(), Instant::now());
    output(
        command
            .arg("--no-cache")
            .args(options)
            .arg(path)
            .stdout(Stdio::null())
            .stderr(Stdio::null()),
    )?;
    Ok([children_time_s() - before_s, start.elapsed().as_secs_f64()])
}

fn beside_essentia(name: &str, options: &[&str], path: &Path, python: &Path) -> Result<()> {
    let [ours_s, essentia_s, decoding_s] = medians(RUNS, || {
        let [decoding_s, analysis_s] = peer::time_s(python, path)?;
        Ok([time_s(options, path)?[0], decoding_s + analysis_s, decoding_s])
    })?;
    println!(
        "  {name:<16} {ours_s:.3} s, Essentia {essentia_s:.3} s ({decoding_s:.3} s to decode): \
         {:.2} x as fast",
        essentia_s / ours_s
    );
    Ok(())
}

pub fn songs(minute: &Audio, python: &Path, folder: &Path) -> Result<()> {
    let source = folder.join("source.wav");
    minute.write_wav(&source, 10)?;
    println!("Ten minutes of 44.1 kHz stereo, in processor time");
    for (name, extension, encoding) in FORMATS {
        let (file, mut ffmpeg) =
            (folder.join("song").with_extension(extension), Command::new("ffmpeg"));
        output(
            ffmpeg.args(["-v", "error", "-nostdin", "-i"]).arg(&source).args(encoding).arg(&file),
        )?;
        beside_essentia(name, &[], &file, python)?;
        fs::remove_file(file)?;
    }
    beside_essentia("WAV, by Classic", &["--method=classic"], &source, python)?;
    Ok(fs::remove_file(source)?)
}

/// Through GNU time, because a child of ours would inherit our own peak.
pub fn long_files(minute: &Audio, folder: &Path) -> Result<()> {
    let (file, report) = (folder.join("long.wav"), folder.join("peak.txt"));
    println!("Peak memory of the command line");
    for minutes in [6, 60] {
        minute.write_wav(&file, minutes)?;
        output(
            Command::new("time")
                .args(["-f", "%M", "-o"])
                .args([&report, &release_command()?, &file])
                .arg("--no-cache"),
        )?;
        let kilobytes: f64 = fs::read_to_string(&report)?.trim().parse()?;
        println!("  {minutes:>2} minutes: {:.1} MB", kilobytes * 1024.0 / 1e6);
    }
    Ok(fs::remove_file(file)?)
}

pub fn samples(minute: &Audio, python: &Path, folder: &Path) -> Result<()> {
    let (many, length) = (folder.join("samples"), minute.frames() / 50);
    for index in 0..5000 {
        let pack = many.join((index / 500).to_string());
        fs::create_dir_all(&pack)?;
        let file = pack.join(format!("{index}.wav"));
        if index < 50 {
            let channels =
                minute.channels.iter().map(|c| c[index * length..][..length].to_vec()).collect();
            Audio { channels, ..*minute }.write_wav(&file, 1)?;
        } else {
            fs::hard_link(many.join(format!("0/{}.wav", index % 50)), file)?;
        }
    }
    println!("A folder of samples of 1.2 s, in processor time");
    beside_essentia("500 WAV", &["--jobs=1"], &many.join("0"), python)?;
    let [few_s, many_s, one_core_s] = medians(RUNS, || {
        let clock_s = |jobs, path: &Path| time_s(&["--jobs", jobs], path).map(|time_s| time_s[1]);
        Ok([clock_s("2", &many.join("0"))?, clock_s("2", &many)?, clock_s("1", &many)?])
    })?;
    println!("The same, by the clock");
    println!(
        "  500 take {few_s:.3} s, and 5,000 take {many_s:.3} s: {:.2} x as long",
        many_s / few_s
    );
    println!("  one core takes {one_core_s:.3} s: two are {:.2} x as fast", one_core_s / many_s);
    Ok(())
}
