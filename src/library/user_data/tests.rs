use std::io::{BufRead, BufReader};
use std::process::{Command, Stdio};
use std::{env, fs, thread};

use tempfile::TempDir;

use super::*;
use crate::analysis::Verdict;
use crate::sound::Identity;

/// Never edit it: every later version must open it.
const VERSION_1: &str = include_str!("../../../tests/fixtures/user-data-v1.txt");

fn opened(folder: &Path) -> UserData {
    let mut data = UserData::new(Some(folder.to_owned()));
    data.refresh();
    data
}

fn holding(bytes: impl AsRef<[u8]>) -> (TempDir, PathBuf) {
    let folder = TempDir::new().unwrap();
    let path = DataFile::new(folder.path().to_owned()).path();
    fs::write(&path, bytes).unwrap();
    (folder, path)
}

fn id(number: usize) -> SoundId {
    number.to_string().parse().unwrap()
}

fn sound(number: usize) -> Sound {
    let path = PathBuf::from(format!("/Samples/{number}.wav"));
    let identity = Identity::File { name: format!("{number}.wav"), path: Some(path) };
    let mut sound = Sound { identity, id: Some(id(number)), duration_s: 4.0, ..Sound::default() };
    sound.heard.chroma[number % 12] = 1.0;
    sound
}

fn in_key(name: &str) -> Choices {
    Choices {
        key: Some(
            name.parse().map(Verdict::Note).unwrap_or_else(|_| Verdict::Key(name.parse().unwrap())),
        ),
        ..Choices::default()
    }
}

fn favourites(data: &UserData, numbers: std::ops::Range<usize>) -> usize {
    numbers.filter(|&number| data.records().is_favourite(id(number))).count()
}

/// All that the fixture holds.
fn facts(data: &UserData) -> (Vec<Option<Choices>>, usize, Vec<PathBuf>, Option<PathBuf>) {
    let records = data.records();
    let place = records.path_of(Place::parse("3b525ea3aa11ba17").unwrap()).map(Path::to_owned);
    (
        (1..=6).map(|number| records.choices(&sound(number))).collect(),
        favourites(data, 1..7),
        records.folders().into(),
        place,
    )
}

#[test]
fn version_1_opens_whole_however_an_editor_has_saved_it() {
    let tempo = Choices { bpm: Some(70.0), kept_bpm: Some(64.5), ..in_key("F#m") };
    let choices = [
        Some(tempo),
        Some(in_key("Eb")),
        Some(Choices::default()),
        Some(in_key("Gm")),
        Some(in_key("Bm")),
        None,
    ];
    let expected = (choices.into(), 1, vec!["/Samples/Café".into()], Some("/Samples/1.wav".into()));
    let plain = VERSION_1.replace("\r\n", "\n");
    let texts = ["\n", "\r\n", "\r", " \n \n"].map(|end| plain.replace('\n', end));
    for text in texts.into_iter().chain([format!("\u{feff}{plain}"), plain.trim_end().to_owned()]) {
        let folder = holding(text).0;
        opened(folder.path()).set_favourite(id(99), true);
        let data = opened(folder.path());
        assert!(data.records().is_favourite(id(99)));
        assert_eq!((facts(&data), data.problem()), (expected.clone(), None));
    }
}

#[test]
fn damage_anywhere_is_told_and_costs_only_its_own_lines_and_the_file_is_kept() {
    let folder = TempDir::new().unwrap();
    let mut data = opened(folder.path());
    (0..20).for_each(|number| data.set_favourite(id(number), true));
    let (whole, mut rng) =
        (fs::read(data.file().unwrap().path()).unwrap(), fastrand::Rng::with_seed(1));
    for round in 0..60 {
        let (mut bytes, place) = (whole.clone(), rng.usize(30..whole.len()));
        match round % 4 {
            0 if whole[place - 1] != b'\n' => bytes.truncate(place),
            1 => bytes[rng.usize(..20)] = 0,
            _ => bytes[place] ^= 1 << rng.u8(..8),
        }
        let (folder, path) = holding(&bytes);
        let mut data = opened(folder.path());
        let left = favourites(&data, 0..20);
        assert!(
            data.problem().unwrap().contains("damaged") && (left >= 18 || round % 4 == 0),
            "{round}"
        );
        assert_eq!(fs::read(&path).unwrap(), bytes);
        data.set_favourite(id(20), true);
        let (later, copy) = (opened(folder.path()), folder.path().join("user-data-damaged-1.txt"));
        assert_eq!((favourites(&later, 0..21), fs::read(&copy).unwrap()), (left + 1, bytes));
        assert!(later.problem().unwrap().contains("user-data-damaged-1.txt"));
        fs::remove_file(copy).unwrap();
        assert_eq!(opened(folder.path()).problem(), None);
    }
}

#[test]
fn a_newer_keyglass_s_file_is_left_as_it_is() {
    let text = VERSION_1.replacen(":1}", r#":2,"more":true}"#, 1);
    let (folder, path) = holding(&text);
    let mut data = opened(folder.path());
    data.set_favourite(id(9), true);
    data.refresh();
    assert!(data.problem().unwrap().contains("newer Keyglass"));
    assert_eq!((favourites(&data, 0..10), fs::read_to_string(path).unwrap()), (1, text));
}

#[test]
fn several_at_once_lose_nothing_and_each_sees_the_others() {
    let folder = TempDir::new().unwrap();
    let writers = thread::scope(|scope| {
        let write = |first: usize| {
            let mut data = opened(folder.path());
            (first..first + 25).for_each(|number| data.set_favourite(id(number), true));
            while data.problem().is_some() {
                data.refresh();
            }
            data
        };
        [0, 25, 50, 75]
            .map(|first| scope.spawn(move || write(first)))
            .map(|thread| thread.join().unwrap())
    });
    for mut data in writers {
        data.refresh();
        assert_eq!((favourites(&data, 0..100), data.problem()), (100, None));
    }
}

#[test]
fn a_key_and_a_tempo_from_two_programs_both_count_and_a_project_s_gives_way_to_either() {
    let folder = TempDir::new().unwrap();
    let [mut first, mut second] = [(); 2].map(|()| opened(folder.path()));
    let counted = Choices { bpm: Some(70.0), ..Choices::default() };
    first.choose(&sound(1), in_key("Am"));
    second.choose(&sound(1), counted);
    second.choose(&sound(2).with_choices(in_key("Am")), Choices::default());
    second.choose(&sound(3), counted);
    let old =
        [1, 2, 3].map(|number| Sound { id: None, ..sound(number).with_choices(in_key("Gm")) });
    second.take_over(&old);
    let later = opened(folder.path());
    let expected = [
        Choices { bpm: Some(70.0), ..in_key("Am") },
        Choices::default(),
        Choices { bpm: Some(70.0), ..in_key("Gm") },
    ];
    assert_eq!([1, 2, 3].map(|number| later.records().choices(&sound(number))), expected.map(Some));
}

/// Runs one of these tests again, in a process that it can kill or limit.
fn child(test: &str, folder: &Path) -> Command {
    let mut command = Command::new(env::current_exe().unwrap());
    command.args([test, "--nocapture"]).env("KEYGLASS_TEST_FOLDER", folder).stdout(Stdio::piped());
    command
}

#[test]
fn a_kill_at_any_moment_loses_nothing_that_was_saved() {
    if let Some(folder) = env::var_os("KEYGLASS_TEST_FOLDER") {
        let mut data = opened(folder.as_ref());
        for number in favourites(&data, 0..100_000)..100_000 {
            data.set_favourite(id(number), true);
            println!("saved {number}");
        }
    }
    let (folder, mut rng) = (TempDir::new().unwrap(), fastrand::Rng::with_seed(2));
    for _ in 0..8 {
        let mut writer = child("a_kill_at_any_moment", folder.path()).spawn().unwrap();
        let lines = BufReader::new(writer.stdout.take().unwrap()).lines().map_while(Result::ok);
        let mut saved =
            lines.filter_map(|line| line.rsplit_once("saved ")?.1.parse::<usize>().ok());
        let seen = saved.nth(rng.usize(..20)).unwrap();
        thread::sleep(Duration::from_micros(rng.u64(..2000)));
        writer.kill().and_then(|()| writer.wait()).unwrap();
        let count = saved.fold(seen, usize::max) + 1;
        assert_eq!(favourites(&opened(folder.path()), 0..count), count);
    }
}

#[cfg(unix)]
#[test]
fn a_full_disk_is_told_and_spoils_nothing_and_the_change_is_saved_once_there_is_room() {
    let Some(folder) = env::var_os("KEYGLASS_TEST_FOLDER") else {
        let folder = TempDir::new().unwrap();
        assert!(child("a_full_disk_is_told", folder.path()).output().unwrap().status.success());
        return assert_eq!(favourites(&opened(folder.path()), 0..3), 3);
    };
    // SAFETY: they take a number and a whole structure.
    let limit = |rlim_cur| unsafe {
        libc::signal(libc::SIGXFSZ, libc::SIG_IGN);
        assert_eq!(
            libc::setrlimit(libc::RLIMIT_FSIZE, &libc::rlimit { rlim_cur, rlim_max: 1 << 20 }),
            0
        );
    };
    let mut data = opened(folder.as_ref());
    data.set_favourite(id(0), true);
    let before = fs::read(data.file().unwrap().path()).unwrap();
    limit(before.len() as u64 + 10);
    (1..3).for_each(|number| data.set_favourite(id(number), true));
    assert!(data.problem().unwrap().contains("not saved yet") && favourites(&data, 0..3) == 3);
    assert_eq!(fs::read(data.file().unwrap().path()).unwrap(), before);
    limit(1 << 20);
    data.refresh();
    assert_eq!(data.problem(), None);
}

#[cfg(unix)]
#[test]
fn a_folder_whose_name_is_not_unicode_is_kept() {
    use std::os::unix::ffi::OsStrExt;
    let (folder, odd) =
        (TempDir::new().unwrap(), Path::new(std::ffi::OsStr::from_bytes(b"/caf\xe9\n\t")));
    opened(folder.path()).keep_folders([(odd, true)]);
    assert_eq!(opened(folder.path()).records().folders(), [odd]);
}
