//! Whole journeys through the app, with no host, no window, and a clock of their own.

mod advice;
mod corrections;
#[path = "../common/counting.rs"]
mod counting;
mod dragging;
mod files;
mod input;
mod library;
mod pauses;
mod playing;
mod transport;

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::mpsc::{Receiver, sync_channel};
use std::time::{Duration, Instant};

use keyglass::analysis::{Listen, Method, Verdict};
use keyglass::app::{
    App, AuditionOutput, Fields, Instances, Services, Settings, SharedListener, Signals, SongPlace,
};
use keyglass::editor::{Action, Scene};
use keyglass::library::Item;
use tempfile::TempDir;
use xtask::audio::Audio;
use xtask::synth;

const RATE_HZ: f64 = 16_000.0;

fn music(key: &str) -> Audio {
    synth::music(key.parse().unwrap(), RATE_HZ, 1)
}

fn key(name: &str) -> Verdict {
    Verdict::Key(name.parse().unwrap())
}

fn choose(name: &str) -> Action {
    Action::Choose(Some(key(name)))
}

/// Stands in for the DAW and the window.
struct Daw {
    app: App,
    listener: Arc<SharedListener>,
    output: AuditionOutput,
    signals: Arc<Signals>,
    wakes: Receiver<()>,
    settings: Settings,
    /// In samples, while the transport rolls.
    position: Option<i64>,
    now: Instant,
    instances: &'static Instances,
    /// It holds the user's cache, data and home folder.
    user: Arc<TempDir>,
}

impl Daw {
    fn new() -> Self {
        Self::of(TempDir::new().unwrap().into(), Box::leak(Box::default()))
    }

    /// The same user's, in another process.
    fn next_project(&self) -> Self {
        Self { settings: self.settings, ..Self::of(self.user.clone(), Box::leak(Box::default())) }
    }

    fn other_instance(&self) -> Self {
        Self::of(self.user.clone(), self.instances)
    }

    fn of(user: Arc<TempDir>, instances: &'static Instances) -> Self {
        let ((wake, wakes), now) = (sync_channel(1), Instant::now());
        let signals = Arc::new(Signals::new(move || _ = wake.try_send(())));
        let [cache_folder, data_folder, home_folder] =
            ["", "data", "Keyglass"].map(|name| Some(user.path().join(name)));
        let services = Services {
            signals: signals.clone(),
            cache_folder,
            data_folder,
            home_folder,
            lower_priority: || (),
        };
        let (app, listener, mut output) = App::new(services, instances, now);
        listener.wait_for(|listener| listener.activate(RATE_HZ, false, Method::Learned));
        output.set_sample_rate(RATE_HZ);
        let settings = Settings::default();
        Self {
            app,
            listener,
            output,
            signals,
            wakes,
            settings,
            position: None,
            now,
            instances,
            user,
        }
    }

    fn per_sample() -> Self {
        Self {
            settings: Settings { listen: Listen::PerSample, ..Settings::default() },
            ..Self::new()
        }
    }

    fn play(&mut self, audio: &Audio) {
        for block in audio.channels[0].chunks(512) {
            let peak = block.iter().fold(0f32, |peak, sample| peak.max(sample.abs()));
            let place = SongPlace { sample: self.position, ..SongPlace::default() };
            self.listener
                .wait_for(|own| _ = own.process(&[block], peak, &place, self.settings, self.now));
            self.position = self.position.map(|position| position + block.len() as i64);
            self.now += Duration::from_secs_f64(block.len() as f64 / RATE_HZ);
        }
    }

    fn stop(&mut self) {
        self.listener.wait_for(|listener| listener.stop(self.settings));
    }

    /// No block comes for a while.
    fn pause(&mut self) {
        self.now += Duration::from_millis(600);
    }

    /// Once all jobs are done.
    fn scene(&mut self) -> Scene {
        self.app.tick(self.settings, self.now);
        while self.app.has_jobs() {
            self.wakes.recv_timeout(Duration::from_secs(120)).expect("nothing woke the window");
            self.app.tick(self.settings, self.now);
        }
        self.app.scene()
    }

    fn act(&mut self, action: Action) -> Scene {
        self.scene();
        assert_eq!(self.app.apply(action, self.now), None);
        self.scene()
    }

    fn drop_in(&mut self, path: &Path) -> Scene {
        self.act(Action::AnalyseFiles(vec![path.to_owned()]))
    }

    fn save(&mut self) -> Fields {
        self.app.save(self.settings, self.now)
    }

    fn load(&mut self, state: &Fields) -> Scene {
        self.app.load(state, self.settings, self.now);
        self.scene()
    }

    fn reopened(&mut self) -> Self {
        let mut new = self.next_project();
        new.load(&self.save());
        new
    }
}

fn write(folder: &TempDir, name: &str, audio: &Audio) -> PathBuf {
    let path = folder.path().join(name);
    std::fs::create_dir_all(path.parent().unwrap()).unwrap();
    audio.write_wav(&path, 1).unwrap();
    path
}

/// The answer in use of each.
fn answers(items: &[Item]) -> Vec<Verdict> {
    items.iter().map(|item| item.sound().unwrap().in_use().reading.verdict).collect()
}
