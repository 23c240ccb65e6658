//! The library: its folders, finding and stepping, and what changes on the disk.

use std::fs;

use keyglass::editor::{LibraryAction, Playing};
use keyglass::library::{MOST_FILES, Scan, ScanServices, Stage};

use super::*;

/// A folder of samples, with a name that no search will match by chance.
pub struct Pack(TempDir);

impl Pack {
    pub fn of(files: &[(&str, &str)]) -> Self {
        let pack = Self(TempDir::new().unwrap());
        files.iter().for_each(|(name, key)| _ = pack.add(name, key));
        // The cache does not keep a file that has only just changed.
        std::thread::sleep(Duration::from_millis(50));
        pack
    }

    pub fn add(&self, name: &str, key: &str) -> PathBuf {
        write(&self.0, &format!("Pack/{name}"), &music(key))
    }

    pub fn root(&self) -> PathBuf {
        self.0.path().join("Pack")
    }

    pub fn path(&self, name: &str) -> PathBuf {
        std::path::absolute(self.root().join(name)).unwrap()
    }
}

/// Each as its name and its key in use.
pub fn rows(scene: &Scene) -> String {
    let rows = &scene.listing.as_ref().unwrap().rows;
    let words = (0..rows.count()).map(|row| {
        let (file, name) = (rows.get(row).unwrap(), rows.get(row).unwrap().path());
        let key = file.row().brief.and_then(|brief| brief.verdict.key()).unwrap();
        let key = format!(
            "{}{}",
            key.tonic_name(),
            if key.to_string().ends_with("minor") { "m" } else { "" }
        );
        format!(
            "{} {key}{}",
            name.file_stem().unwrap().display(),
            if file.part.is_there { "" } else { " gone" }
        )
    });
    Vec::from_iter(words).join(", ")
}

impl Daw {
    pub fn browse(&mut self, action: LibraryAction) -> Scene {
        self.act(action.into())
    }

    pub fn keep(&mut self, pack: &Pack) -> Scene {
        self.drop_in(&pack.root());
        self.browse(LibraryAction::KeepFolder)
    }

    /// With no action from the user.
    pub fn until(&mut self, is_done: impl Fn(&Scene) -> bool) -> Scene {
        loop {
            let scene = self.scene();
            if is_done(&scene) {
                return scene;
            }
            self.wakes.recv_timeout(Duration::from_secs(60)).expect("it never happened");
        }
    }

    fn analyses(&self) -> Vec<u8> {
        fs::read(self.user.path().join("analyses.index")).unwrap()
    }
}

#[test]
fn a_dropped_folder_shows_by_itself_and_once_kept_is_in_every_project_until_it_is_removed() {
    let (mut daw, first, second) =
        (Daw::new(), Pack::of(&[("a.wav", "Am")]), Pack::of(&[("b.wav", "Eb")]));
    assert_eq!(rows(&daw.keep(&first)), "a Am");
    let scene = daw.drop_in(&second.root());
    assert_eq!(
        (rows(&scene), scene.listing.unwrap().dropped.unwrap().is_kept),
        ("b Eb".into(), false)
    );
    assert_eq!(rows(&daw.next_project().browse(LibraryAction::Show(true))), "a Am");
    assert_eq!(rows(&daw.reopened().scene()), "b Eb");
    assert_eq!(rows(&daw.browse(LibraryAction::KeepFolder)), "a Am, b Eb");
    let mut next = daw.next_project();
    assert_eq!(rows(&next.browse(LibraryAction::Show(true))), "a Am, b Eb");
    let around = first.root().parent().unwrap().to_owned();
    assert_eq!(rows(&next.browse(LibraryAction::AddFolders(vec![around.clone()]))), "b Eb, a Am");
    next.browse(LibraryAction::RemoveFolder(around));
    assert_eq!(rows(&next.browse(LibraryAction::RemoveFolder(first.root()))), "b Eb");
    daw.until(|scene| rows(scene) == "b Eb");
}

#[test]
fn instances_share_one_list_and_one_search() {
    let (mut first, pack) = (Daw::new(), Pack::of(&[("bass.wav", "Am"), ("keys.wav", "Eb")]));
    let mut second = first.other_instance();
    first.keep(&pack);
    second.browse(LibraryAction::Show(true));
    let scenes = [first.browse(LibraryAction::Search("keys".into())), second.scene()];
    assert_eq!(scenes.each_ref().map(rows), ["keys Eb"; 2]);
    let [first, second] = scenes.map(|scene| scene.listing.unwrap().rows);
    assert!(Arc::ptr_eq(&first, &second));
}

#[test]
fn new_changed_and_deleted_files_are_found_without_being_asked_for() {
    let (mut daw, pack) =
        (Daw::new(), Pack::of(&[("a.wav", "Am"), ("b.wav", "Eb"), ("Kit/d.wav", "D")]));
    daw.keep(&pack);
    pack.add("Kit/More/c.wav", "Gm");
    pack.add("a.wav", "Bm");
    fs::remove_file(pack.path("b.wav")).unwrap();
    daw.until(|scene| rows(scene) == "a Bm, d D, c Gm");
    pack.add("Kit/d.wav", "F");
    daw.until(|scene| rows(scene) == "a Bm, d F, c Gm");
}

#[test]
fn a_replaced_file_never_plays_or_is_dragged_under_its_old_answer() {
    let (mut daw, pack) = (Daw::new(), Pack::of(&[("a.wav", "Am")]));
    daw.keep(&pack);
    daw.act(Action::SetProjectKey("Cm".parse().ok()));
    pack.add("a.wav", "Bm");
    assert_eq!(daw.browse(LibraryAction::Play(pack.path("a.wav"))).reading().verdict, key("Bm"));
    daw.act(Action::Play(None));
    pack.add("a.wav", "Dm");
    daw.act(Action::Play(Some(Playing::Fitted)));
    // The player's thread wakes nobody, since frames come all the while that it plays.
    let scene =
        std::iter::repeat_with(|| daw.scene()).find(|scene| scene.notice.is_some()).unwrap();
    assert_eq!((scene.reading().verdict, scene.playing), (key("Dm"), Some(Playing::Fitted)));
    let old = daw.act(Action::Play(None)).file.unwrap().sound().unwrap().clone();
    pack.add("a.wav", "F#m");
    daw.act(Action::DragFitted(old));
    let dragged = loop {
        daw.scene();
        if let Some(path) = daw.app.take_drag(true, daw.now) {
            break Audio::read(&path).unwrap();
        }
    };
    assert_eq!(dragged.analyse(Method::Learned).unwrap().verdict, key("Cm"));
}

#[test]
fn an_unplugged_drive_loses_nothing() {
    let (mut daw, pack, elsewhere) =
        (Daw::new(), Pack::of(&[("a.wav", "Am"), ("b.wav", "Eb")]), Pack::of(&[]));
    daw.keep(&pack);
    daw.browse(LibraryAction::Play(pack.path("a.wav")));
    daw.act(choose("C"));
    let (mut next, analyses) = (daw.next_project(), daw.analyses());
    drop(daw);
    fs::rename(pack.root(), elsewhere.root()).unwrap();
    for leaves_a_folder in [false, true] {
        if leaves_a_folder {
            fs::create_dir(pack.root()).unwrap();
        }
        next = next.next_project();
        let scene = next.browse(LibraryAction::Show(true));
        assert!(rows(&scene).ends_with(" gone, b Eb gone"), "{}", rows(&scene));
        assert_eq!(scene.listing.unwrap().missing, ["Pack"]);
    }
    assert!(next.browse(LibraryAction::Play(pack.path("a.wav"))).notice.unwrap().contains("drive"));
    fs::remove_dir(pack.root()).and_then(|()| fs::rename(elsewhere.root(), pack.root())).unwrap();
    next.until(|scene| rows(scene) == "a C, b Eb");
    assert!(next.analyses() == analyses, "something was analysed again");
}

#[test]
fn a_renamed_folder_is_followed_and_nothing_is_analysed_again() {
    let (mut daw, pack) = (Daw::new(), Pack::of(&[("Kit/a.wav", "Am"), ("b.wav", "Eb")]));
    daw.keep(&pack);
    daw.drop_in(&pack.path("Kit/a.wav"));
    let (state, analyses) = (daw.save(), daw.analyses());
    fs::rename(pack.path("Kit"), pack.path("Other")).unwrap();
    let mut next = daw.next_project();
    next.load(&state);
    next.until(|scene| scene.sound().path() == Some(&pack.path("Other/a.wav")));
    // Not every system keeps the time at which a folder was made.
    if cfg!(unix) && pack.root().metadata().unwrap().created().is_ok() {
        let renamed = pack.root().with_file_name("Renamed");
        fs::rename(pack.root(), &renamed).unwrap();
        let scene = next.next_project().browse(LibraryAction::Show(true));
        assert_eq!(
            (rows(&scene), scene.listing.unwrap().records.folders()),
            ("b Eb, a Am".into(), &[renamed][..])
        );
    }
    assert!(daw.analyses() == analyses, "something was analysed again");
}

#[test]
fn the_arrows_play_each_row_and_go_on_from_its_old_place_after_a_correction() {
    let files = [("a.wav", "Am"), ("b.wav", "Bbm"), ("c.wav", "Bm"), ("d.wav", "Cm")];
    let (mut daw, pack) = (Daw::new(), Pack::of(&files));
    daw.keep(&pack);
    daw.act(Action::SetProjectKey("Am".parse().ok()));
    let step = |daw: &mut Daw, rows| {
        let scene = daw.browse(LibraryAction::Step(rows));
        assert_eq!(scene.playing, Some(Playing::Fitted));
        scene.sound().name().unwrap()[..1].to_owned()
    };
    assert_eq!([1, -1, 1].map(|rows| step(&mut daw, rows)), ["a", "a", "b"]);
    assert_eq!(rows(&daw.act(choose("Ebm"))), "a Am, c Bm, d Cm, b Ebm");
    assert_eq!([1, 1, 1, 1, -2].map(|rows| step(&mut daw, rows)), ["c", "d", "b", "b", "c"]);
    daw.browse(LibraryAction::Search("nothing".into()));
    assert_eq!(rows(&daw.browse(LibraryAction::ShowRecent)), "c Bm, b Ebm, d Cm, a Am");
    assert_eq!([1, 1].map(|rows| step(&mut daw, rows)), ["b", "d"]);
}

#[test]
fn a_row_that_is_not_on_show_is_dragged_fitted_or_as_it_is() {
    let (mut daw, pack) = (Daw::new(), Pack::of(&[("a.wav", "Am")]));
    daw.keep(&pack);
    for (project, name) in [("", "Pack/a.wav"), ("Cm", "Keyglass/a Cm 120 BPM.wav")] {
        daw.act(Action::SetProjectKey(project.parse().ok()));
        assert!(daw.browse(LibraryAction::Drag(pack.path("a.wav"))).is_making_a_file);
        let dragged = std::iter::repeat_with(|| daw.app.take_drag(true, daw.now)).flatten().next();
        assert!(dragged.as_ref().unwrap().ends_with(name), "{dragged:?}");
    }
}

#[test]
fn a_tempo_ramp_sorts_the_list_once_at_each_end() {
    let (mut daw, pack) = (Daw::new(), Pack::of(&[("a.wav", "Am")]));
    daw.act(Action::SetProjectKey("Am".parse().ok()));
    let mut all = vec![daw.keep(&pack).listing.unwrap().rows];
    for step in 0..120 {
        daw.signals.set_host_bpm(Some(100.0 + step.min(100) as f32));
        daw.now += Duration::from_millis(100);
        all.push(daw.scene().listing.unwrap().rows);
    }
    all.dedup_by(|a, b| Arc::ptr_eq(a, b));
    assert_eq!(all.len(), 3);
}

#[test]
fn a_scan_shows_all_before_a_long_file_and_is_paused_and_goes_on() {
    let (mut daw, pack) =
        (Daw::new(), Pack::of(&[("a.wav", "Am"), ("aa.wav", "Gm"), ("c.wav", "Eb")]));
    // Days of silence, which take no room on the disk.
    let long = write(&pack.0, "Pack/b.wav", &Audio::silence(8000.0, 0.0));
    fs::File::options().write(true).open(&long).unwrap().set_len(200 << 30).unwrap();
    daw.app.apply(Action::AnalyseFiles(vec![pack.root()]), daw.now);
    while daw.app.scene().listing.is_none_or(|listing| listing.rows.count() < 2) {
        daw.wakes.recv_timeout(Duration::from_secs(60)).expect("a row never came");
        daw.app.tick(daw.settings, daw.now);
    }
    daw.app.apply(LibraryAction::Pause(true).into(), daw.now);
    let scene = daw.scene();
    assert_eq!((rows(&scene), scene.listing.unwrap().stage), ("a Am, aa Gm".into(), Stage::Paused));
    fs::remove_file(long).unwrap();
    assert_eq!(rows(&daw.browse(LibraryAction::Pause(false))), "a Am, aa Gm, c Eb");
}

#[test]
fn a_list_stops_at_its_limit_and_says_so() {
    let pack = Pack::of(&[("1/a.wav", "Am"), ("2/b.wav", "Eb"), ("3/c.wav", "D")]);
    for (most_files, expected) in [(2, (2, true)), (3, (3, false)), (MOST_FILES, (3, false))] {
        let services = ScanServices {
            cache_folder: None,
            data_file: None,
            lower_priority: || (),
            wake: Arc::new(|| ()),
            most_files,
        };
        let scan = Scan::start([pack.root()].into(), Arc::default(), services);
        let report = std::iter::repeat_with(|| scan.report())
            .flatten()
            .find(|report| !scan.is_behind(report))
            .unwrap();
        assert_eq!((report.list.count, report.is_full), expected);
    }
}

#[test]
fn a_damaged_list_in_the_cache_changes_no_row() {
    let (mut daw, pack) = (Daw::new(), Pack::of(&[("1/a.wav", "Am"), ("2/b.wav", "Eb")]));
    daw.keep(&pack);
    let path = fs::read_dir(daw.user.path().join("lists")).unwrap().next().unwrap().unwrap().path();
    let (whole, mut rng) = (fs::read(&path).unwrap(), fastrand::Rng::with_seed(4));
    for round in 0..20 {
        let (mut bytes, place) = (whole.clone(), rng.usize(..whole.len()));
        if round % 2 == 0 {
            bytes.truncate(place)
        } else {
            bytes[place] ^= 0x41
        }
        fs::write(&path, bytes).unwrap();
        assert_eq!(rows(&daw.next_project().browse(LibraryAction::Show(true))), "a Am, b Eb");
    }
}

#[test]
fn the_chosen_row_stays_chosen_when_its_folder_is_renamed() {
    let (mut daw, pack) = (Daw::new(), Pack::of(&[("Kit/a.wav", "Am"), ("b.wav", "Eb")]));
    daw.keep(&pack);
    let before = daw.browse(LibraryAction::Play(pack.path("Kit/a.wav"))).listing.unwrap().selected;
    fs::rename(pack.path("Kit"), pack.path("Other")).unwrap();
    let scene = daw.until(|scene| scene.sound().path() == Some(&pack.path("Other/a.wav")));
    assert_eq!([before, scene.listing.unwrap().selected], [Some(1); 2]);
}
