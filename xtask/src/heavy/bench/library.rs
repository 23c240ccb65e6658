//! A whole library: searching it from the command line, and then in the editor.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::thread::sleep;
use std::time::{Duration, Instant};

use anyhow::{Result, ensure};
use xtask::bundle::release_command;
use xtask::synth;
use xtask::workspace::{self, output};

use super::turns::median;

const RATE_HZ: f64 = 44_100.0;
/// Half are one-shots, and half are loops.
const LENGTHS_S: [f64; 2] = [1.2, 8.0];
/// The rest are hard links to these, so that a library takes little room.
const DIFFERENT_FILES: usize = LENGTHS_S.len() * KEYS.len();
const FILES_IN_A_FOLDER: usize = 50;
const INSTRUMENTS: [&str; 10] =
    ["Bass", "Keys", "Vocal", "Drum", "Pad", "Synth", "Guitar", "Perc", "FX", "Lead"];
const WORDS: [&str; 7] = ["Dark", "Warm", "Dusty", "Bright", "Heavy", "Soft", "Broken"];
const KEYS: [&str; 12] =
    ["Am", "Bbm", "Bm", "Cm", "C#m", "Dm", "Ebm", "Em", "Fm", "F#m", "Gmaj", "Abmaj"];

struct Library {
    folder: PathBuf,
    user: PathBuf,
}

struct Searched {
    listing: String,
    clock_s: f64,
    peak_mb: f64,
}

pub fn measure(counts: &[usize], folder: &Path) -> Result<()> {
    for &count in counts {
        let around = folder.join(count.to_string());
        let library = Library { folder: around.join("Pack"), user: around.join("user") };
        library.fill(count)?;
        println!("A library of {count} files, by the clock");
        library.search_again()?;
        for step in ["--add", "--use"] {
            let mut again = workspace::again_on_a_screen()?;
            workspace::run(again.args(["bench", step]).arg(&around))?;
        }
        fs::remove_dir_all(around)?;
    }
    Ok(())
}

impl Library {
    fn fill(&self, count: usize) -> Result<()> {
        let (mut rng, mut originals) = (fastrand::Rng::with_seed(1), Vec::new());
        for index in 0..count {
            let (number, is_loop) = (index / FILES_IN_A_FOLDER, index % 2 == 1);
            let instrument = INSTRUMENTS[number % INSTRUMENTS.len()];
            let folder = self.folder.join(format!(
                "Maker {} - Night Sessions/{instrument}",
                number / INSTRUMENTS.len()
            ));
            let (word, key) = (WORDS[rng.usize(..WORDS.len())], KEYS[index / 2 % KEYS.len()]);
            let kind =
                if is_loop { format!("Loop_{}bpm", rng.u32(70..175)) } else { "Shot".to_owned() };
            let path = folder.join(format!("NS_{word}_{instrument}_{index}_{kind}_{key}.wav"));
            fs::create_dir_all(folder)?;
            if index < DIFFERENT_FILES {
                let music = synth::music(key.parse()?, RATE_HZ, 2).looped(LENGTHS_S[index % 2]);
                music.with_channels(2).write_wav(&path, 1)?;
                originals.push(path);
            } else {
                fs::hard_link(&originals[index % DIFFERENT_FILES], path)?;
            }
        }
        // The cache does not keep a file that has only just changed.
        sleep(Duration::from_millis(100));
        Ok(())
    }

    fn command(&self, mut command: Command) -> Command {
        command.args(["--json", "--project=Gm,140", "--search=bass fm 140"]).arg(&self.folder);
        command.envs(workspace::user_folders(&self.user));
        command
    }

    fn search(&self) -> Result<Searched> {
        let (report, mut time) = (self.user.with_extension("txt"), Command::new("time"));
        time.args(["-f", "%M", "-o"]).args([&report, &release_command()?]);
        let start = Instant::now();
        let (listing, clock_s) = (output(&mut self.command(time))?, start.elapsed().as_secs_f64());
        let peak_mb = fs::read_to_string(&report)?.trim().parse::<f64>()? * 1024.0 / 1e6;
        Ok(Searched { listing, clock_s, peak_mb })
    }

    fn cache_bytes(&self) -> Result<u64> {
        let size = |name| self.user.join("keyglass").join(name).metadata().map(|file| file.len());
        Ok(size("analyses.data")? + size("analyses.index")?)
    }

    fn search_again(&self) -> Result<()> {
        let first = self.search()?;
        ensure!(first.listing.contains(".wav"), "it found nothing");
        println!("  first search     {:7.2} s and {:.0} MB", first.clock_s, first.peak_mb);
        let again = |name: &str| -> Result<()> {
            let before = self.cache_bytes()?;
            let runs = (0..3).map(|_| self.search()).collect::<Result<Vec<_>>>()?;
            ensure!(
                runs[0].listing.replace("Renamed", "Maker") == first.listing,
                "it found other files"
            );
            ensure!(self.cache_bytes()? == before, "something was analysed again");
            let clock_s = median(runs.iter().map(|run| run.clock_s));
            let (ratio, cache_mb) = (first.clock_s / clock_s, before as f64 / 1e6);
            println!(
                "  {name:<16} {clock_s:7.2} s and {:.0} MB: {ratio:.0} x as fast, from a cache of {cache_mb:.0} MB",
                runs[0].peak_mb
            );
            Ok(())
        };
        again("second search")?;
        self.kill_while_writing()?;
        again("after a kill")?;
        for entry in fs::read_dir(&self.folder)?.collect::<Result<Vec<_>, _>>()? {
            let name = entry.file_name().to_string_lossy().replace("Maker", "Renamed");
            fs::rename(entry.path(), self.folder.join(name))?;
        }
        again("folders renamed")?;
        let start = Instant::now();
        output(Command::new("find").arg(&self.folder).args([
            "-size",
            "+0",
            "-iname",
            "*bass*140*fm*",
        ]))?;
        println!("  find, for names  {:7.2} s", start.elapsed().as_secs_f64());
        Ok(())
    }

    /// The other method has all to analyse, and writes to the same files.
    fn kill_while_writing(&self) -> Result<()> {
        let mut command = self.command(Command::new(release_command()?));
        let (before, mut search) = (
            self.cache_bytes()?,
            command.arg("--method=classic").stdout(std::process::Stdio::null()).spawn()?,
        );
        while self.cache_bytes()? == before {
            ensure!(search.try_wait()?.is_none(), "it ended before it could be killed");
        }
        Ok(search.kill().and_then(|()| search.wait()).map(drop)?)
    }
}
