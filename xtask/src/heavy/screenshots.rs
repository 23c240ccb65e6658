//! Photographs the release bundle's editor in every state, in a CLAP host.

use std::fs;
use std::path::PathBuf;

use anyhow::Result;
use keyglass::analysis::{Listen, Method};
use xtask::audio::Audio;
use xtask::host::{
    Bundle, EditorWindow, Instance, Plugin, Processor, Screen, Setting, Transport, places,
    unsure_state,
};
use xtask::{bundle, synth, workspace};

const RATE_HZ: f64 = 44_100.0;
const DEFAULT_SIZE: [f64; 2] = [760.0, 480.0];
const STRIP_SIZE: [f64; 2] = [300.0, 64.0];

#[derive(clap::Args)]
pub struct Options {
    /// Music to play, in place of a synthesised cadence
    song: Option<PathBuf>,
    /// A folder of real samples to list, for `library.png` and `pack.png`
    #[arg(long, value_name = "FOLDER")]
    pack: Option<PathBuf>,
    /// Where to write them [default: target/screenshots]
    #[arg(long, value_name = "FOLDER")]
    out: Option<PathBuf>,
    /// Use the current display, and do not start Xvfb
    #[arg(long)]
    here: bool,
}

pub fn run(options: &Options) -> Result<()> {
    let folder = match &options.out {
        Some(folder) => folder.clone(),
        None => workspace::target_dir()?.join("screenshots"),
    };
    if cfg!(unix) && !options.here {
        bundle::release()?;
        let mut command = workspace::again_on_a_screen()?;
        command.args(["screenshots", "--here", "--out"]).arg(folder).args(&options.song);
        if let Some(pack) = &options.pack {
            command.arg("--pack").arg(pack);
        }
        return workspace::run(&mut command);
    }
    fs::create_dir_all(&folder)?;
    let song = match &options.song {
        Some(path) => Audio::read(path)?.resampled(RATE_HZ)?,
        None => synth::cadence("F#m".parse()?, 8.0, RATE_HZ),
    };
    let bundle = Bundle::release()?;
    let mut state = None;
    Screen::at_scales(&[1.0, 1.25, 1.5, 2.0], |scale| {
        if scale == 1.0 {
            let mut scenario = Scenario::open(&bundle, &folder, scale, None)?;
            scenario.input_states(&song)?;
            state = Some(scenario.instance.save()?);
            scenario.sizes("")?;
            scenario.by_ear()?;
            scenario.file_states(&song)?;
            scenario.close();
        }
        let mut scenario = Scenario::open(&bundle, &folder, scale, state.as_deref())?;
        if scale == 1.0 {
            scenario.shoot("restored", None)?;
        } else {
            scenario.audition_samples()?;
            scenario.processor.play(&song)?;
            scenario.shoot(&format!("scale-{}", 100.0 * scale), Some(&song))?;
        }
        if let Some(pack) = options.pack.as_ref().filter(|_| scale == 2.0) {
            scenario.real_pack(pack)?;
        }
        scenario.close();
        Ok(())
    })?;
    println!("The screenshots are in {}", folder.display());
    Ok(())
}

struct Scenario {
    processor: Processor,
    instance: Instance,
    window: EditorWindow,
    folder: PathBuf,
}

impl Scenario {
    fn open(
        bundle: &Bundle,
        folder: &std::path::Path,
        scale: f64,
        state: Option<&[u8]>,
    ) -> Result<Self> {
        let mut instance = bundle.instance()?;
        state.map_or(Ok(()), |state| instance.load(state))?;
        let mut processor = instance.activate(RATE_HZ, 2)?;
        processor.transport = Some(Transport::new(128.0, None));
        let window = EditorWindow::open(&mut instance, scale)?;
        window.wait_until_ready(&mut instance)?;
        Ok(Self { processor, instance, window, folder: folder.to_owned() })
    }

    fn close(mut self) {
        self.window.close(&mut self.instance);
        self.instance.deactivate(self.processor);
    }

    /// A few samples of `playing` keep the meter lit.
    fn shoot(&mut self, name: &str, playing: Option<&Audio>) -> Result<()> {
        self.window.point_at([950.0, 640.0])?;
        for _ in 0..if playing.is_some() { 10 } else { 25 } {
            if let Some(audio) = playing {
                self.processor.load(audio, audio.frames() / 8, 64);
                self.processor.process()?;
            }
            self.window.wait(&mut self.instance, 0.06)?;
        }
        self.photograph(name)
    }

    fn photograph(&self, name: &str) -> Result<()> {
        self.window.photograph(&self.folder.join(name).with_extension("png"))
    }

    fn shoot_with_strip(&mut self, name: &str, playing: Option<&Audio>) -> Result<()> {
        for (size, suffix) in [(STRIP_SIZE, "-strip"), (DEFAULT_SIZE, "")] {
            self.window.resize(&mut self.instance, size)?;
            self.shoot(&format!("{name}{suffix}"), playing)?;
        }
        Ok(())
    }

    fn play_afresh(&mut self, audio: &Audio) -> Result<()> {
        self.processor.set(Setting::Reset(true));
        self.processor.set(Setting::Reset(false));
        self.processor.play(audio).map(drop)
    }

    fn audition_samples(&mut self) -> Result<()> {
        for key in ["Am", "Eb", "C#m", "Gm"] {
            self.play_afresh(&synth::music(key.parse()?, RATE_HZ, 3))?;
        }
        self.play_afresh(&synth::drums(RATE_HZ, 2.0))?;
        self.play_afresh(&synth::bass_808("F".parse()?, RATE_HZ))?;
        self.play_afresh(&Audio::silence(RATE_HZ, 0.1))
    }

    fn input_states(&mut self, song: &Audio) -> Result<()> {
        self.shoot_with_strip("waiting", None)?;
        self.shoot("listening", Some(song))?;
        self.play_afresh(&synth::drums(RATE_HZ, 4.0))?;
        self.shoot_with_strip("no-key", None)?;
        self.window.click(places::KEY_LIST)?;
        self.window.wait(&mut self.instance, 0.3)?;
        self.photograph("key-list")?;
        self.window.click([120.0, 5.0])?;
        self.window.click(places::SETTINGS)?;
        self.window.wait(&mut self.instance, 0.3)?;
        self.photograph("settings")?;
        self.window.click([120.0, 5.0])?;
        self.window.click(places::WHEEL_8A)?;
        self.window.wait(&mut self.instance, 0.3)?;
        self.photograph("wheel-menu")?;
        self.window.click(places::MY_PROJECT_IS_8A)?;
        self.play_afresh(&synth::bass_808("F".parse()?, RATE_HZ))?;
        self.shoot_with_strip("note", None)?;
        let riff = [52, 53, 55, 52, 59, 57, 55, 53, 52, 52, 60, 59, 62, 60, 53, 52];
        self.play_afresh(&synth::tune(&riff, RATE_HZ, 0.25).looped(8.0))?;
        self.shoot_with_strip("scale", None)?;
        self.play_afresh(
            &synth::chord(&[41.0, 53.0, 56.0, 60.0, 63.0], RATE_HZ, 1.0).then_silence(1.0),
        )?;
        self.shoot_with_strip("chord", None)?;
        self.processor.set(Setting::Method(Method::Classic));
        self.play_afresh(song)?;
        self.shoot("classic", None)?;
        self.processor.set(Setting::Method(Method::Learned));
        self.processor.set(Setting::Listen(Listen::Follow));
        self.play_afresh(&Audio::silence(RATE_HZ, 0.1))?;
        for key in ["Gm", "Bb", "Ebm"] {
            self.processor.play(&synth::music(key.parse()?, RATE_HZ, 8))?;
        }
        self.window.choose_setting(places::CAMELOT)?;
        self.shoot("follow-camelot", None)?;
        self.window.choose_setting(places::KEY_NAMES)?;
        self.processor.set(Setting::Listen(Listen::Whole));
        self.play_afresh(song)?;
        self.shoot_with_strip("key", Some(song))?;
        self.window.point_at(places::HOLD)?;
        self.window.wait(&mut self.instance, 1.2)?;
        self.photograph("tooltip")?;
        self.processor.set(Setting::Hold(true));
        self.shoot_with_strip("held", Some(song))?;
        self.processor.set(Setting::Hold(false));
        self.processor.flush();
        Ok(())
    }

    fn by_ear(&mut self) -> Result<()> {
        self.instance.load_state(&unsure_state())?;
        self.shoot_with_strip("unsure", None)?;
        self.window.hold(places::CANDIDATES[1])?;
        self.window.wait(&mut self.instance, 0.3)?;
        self.photograph("candidate-pressed")?;
        self.window.wait(&mut self.instance, 1.0)?;
        self.photograph("host-asleep")?;
        self.window.let_go()?;
        self.window.wait(&mut self.instance, 8.0)?;
        self.window.click(places::CHOOSE_SECOND)?;
        self.shoot_with_strip("chosen", None)?;
        self.window.click(places::OTHER_KEY)?;
        self.window.wait(&mut self.instance, 0.3)?;
        self.photograph("any-key")?;
        self.window.click([120.0, 5.0])
    }

    fn sizes(&mut self, prefix: &str) -> Result<()> {
        let sizes = [
            ("small", [624.0, 394.0]),
            ("large", [1400.0, 800.0]),
            ("tall", [1080.0, 870.0]),
            ("tall-strip", [520.0, 200.0]),
        ];
        for (name, size) in sizes {
            self.window.resize(&mut self.instance, size)?;
            self.shoot(&format!("{prefix}{name}"), None)?;
        }
        self.window.resize(&mut self.instance, DEFAULT_SIZE)
    }

    fn real_pack(&mut self, pack: &std::path::Path) -> Result<()> {
        let silence = Audio::silence(RATE_HZ, 0.1);
        self.processor.transport = Some(Transport::new(80.0, None));
        self.play_afresh(&silence)?;
        self.window.enter_path(&std::path::absolute(pack)?)?;
        self.window.wait(&mut self.instance, 8.0)?;
        self.window.click(places::FIRST_STAR)?;
        self.window.click(places::SECOND_ROW)?;
        self.listen(2.5)?;
        self.shoot("library", Some(&silence))?;
        // While the picture was taken the host was still, and that stops the file.
        for place in [places::FIRST_ROW, places::SECOND_ROW, places::TO_ANSWER] {
            self.window.click(place).and_then(|()| self.listen(1.0))?;
        }
        self.shoot("pack", Some(&silence))?;
        self.window.click(places::SEMITONE_UP)?;
        self.window.click(places::HALF_TIME)?;
        self.listen(1.0)?;
        self.shoot("trial", Some(&silence))
    }

    /// Lets a file play for so long.
    fn listen(&mut self, length_s: f64) -> Result<()> {
        (0..(10.0 * length_s) as u32).try_for_each(|_| {
            self.processor.play(&Audio::silence(RATE_HZ, 0.1))?;
            self.window.wait(&mut self.instance, 0.05)
        })
    }

    /// `folder` has a file that keeps the search busy, and one that cannot be read.
    fn folder_states(&mut self, folder: &std::path::Path) -> Result<()> {
        for (index, key) in ["Am", "Bbm", "C", "Gm", "F#m", "Eb"].into_iter().enumerate() {
            let (name, bpm) =
                (["Keys", "Guitar", "Dark piano Cm"][index % 3], 120.0 + 2.0 * index as f64);
            let beat = synth::groove(synth::HOUSE, bpm, 4, RATE_HZ);
            beat.write_wav(&folder.join(format!("Beat {bpm}.wav")), 1)?;
            let music = beat.over(&synth::music(key.parse()?, RATE_HZ, 1));
            music.write_wav(&folder.join(format!("{name} {index}.wav")), 1)?;
        }
        synth::bass_808("A".parse()?, RATE_HZ).write_wav(&folder.join("808 long.wav"), 1)?;
        self.window.enter_path(folder)?;
        self.window.wait(&mut self.instance, 1.5)?;
        self.photograph("folder-progress")?;
        self.window.click(places::FIRST_ROW)?;
        self.window.wait(&mut self.instance, 0.3)?;
        self.photograph("folder-row")?;
        self.sizes("folder-")?;
        self.window.click(places::KEEP_PACK)?;
        for (name, place) in [("folders", places::CLOSE_PACK), ("instruments", places::INSTRUMENT)]
        {
            self.window.click(place)?;
            self.window.wait(&mut self.instance, 0.3)?;
            self.photograph(name)?;
            self.window.click([120.0, 5.0])?;
        }
        self.window.click(places::TO_ANSWER)
    }

    fn file_states(&mut self, song: &Audio) -> Result<()> {
        let around = tempfile::tempdir()?;
        let files = around.path().join("Pack");
        fs::create_dir(&files)?;
        let [short, long, text] =
            ["Warm keys 92 bpm.wav", "Whole live set.wav", "Notes.mp3"].map(|n| files.join(n));
        song.write_wav(&short, 1)?;
        fs::write(&text, "not audio")?;
        // Hours of silence, which take no room on the disk, keep the analysis busy.
        Audio::silence(8000.0, 0.0).write_wav(&long, 1)?;
        fs::File::options().write(true).open(&long)?.set_len(8 << 30)?;
        let mut dropped = Vec::new();
        for (name, key) in
            [("피아노 루프.wav", "Gm"), ("钢琴循环 03.wav", "D"), ("ピアノの音.wav", "Cm")]
        {
            dropped.push(files.join(name));
            synth::music(key.parse()?, RATE_HZ, 1).write_wav(&files.join(name), 1)?;
        }
        self.window.drag_files(&dropped, [380.0, 240.0], || {
            self.window.pause(0.5);
            self.photograph("file-hovers").is_ok()
        })?;
        self.shoot("files-dropped", None)?;
        self.window.click(places::LIBRARY)?;
        self.shoot("library-empty", None)?;
        self.window.click(places::TO_ANSWER)?;
        self.folder_states(&files)?;
        let [allowed, wrong] =
            ["Keys_Bb_major_80bpm.wav", "Keys_F#m.wav"].map(|name| files.join(name));
        for path in [&allowed, &wrong] {
            synth::tune(&[55, 58, 62, 65, 63, 62, 58, 57], RATE_HZ, 0.375).write_wav(path, 4)?;
        }
        for (name, path) in [
            ("file", short),
            ("file-label", allowed),
            ("file-label-differs", wrong),
            ("file-error", text),
            ("file-progress", long),
        ] {
            self.window.enter_path(&path)?;
            self.window.wait(&mut self.instance, 0.8)?;
            self.photograph(name)?;
        }
        Ok(())
    }
}
