//! The app's work with the library: its folders, its rows, and the user's choices.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Weak};
use std::time::{Duration, Instant};

use super::application::App;
use super::library::DroppedFolder;
use super::picking::{Pick, Then};
use crate::editor::{LibraryAction, Playing};
use crate::files::Stamp;
use crate::library::{Item, ListView, Presence};
use crate::sound::{Brief, Sound, name_of};

/// While frames come fast, another program's corrections are looked for only this often.
const REFRESH_EVERY: Duration = Duration::from_millis(500);
const NOT_CONNECTED: &str = "Its folder was not found. Is its drive connected?";
const CHANGED: &str = "The file has changed, so this is a new answer.";

impl App {
    pub(super) fn apply_in_library(&mut self, action: LibraryAction, now: Instant) {
        let (mut shared, model) = (self.library.lock(), &mut self.model);
        match action {
            LibraryAction::Show(is_shown) => model.shows_library = is_shown,
            LibraryAction::Search(words) => {
                shared.view = ListView { words, ..shared.view.widened() };
                model.shows_library = true;
            }
            LibraryAction::View(view) => {
                shared.view = view;
                self.browser.forget_place();
            }
            LibraryAction::ShowRecent => shared.view.recent = Some(shared.recent.clone().into()),
            LibraryAction::SetFavourite(id, is_set) => shared.user_data.set_favourite(id, is_set),
            LibraryAction::ShowFolder(path) => model.dropped = vec![DroppedFolder::at(&path)],
            LibraryAction::CloseFolder => model.dropped.clear(),
            LibraryAction::KeepFolder => {
                let paths = model.dropped.iter().filter_map(|folder| folder.path.as_deref());
                shared.user_data.keep_folders(paths.map(|path| (path, true)));
                model.dropped.clear();
            }
            LibraryAction::AddFolders(paths) => {
                model.dropped = paths.iter().map(|path| DroppedFolder::at(path)).collect();
                drop(shared);
                return self.apply_in_library(LibraryAction::KeepFolder, now);
            }
            LibraryAction::RemoveFolder(path) => shared.user_data.keep_folders([(&*path, false)]),
            LibraryAction::Pause(is_paused) => {
                if let Some(scan) = self.browser.scan() {
                    scan.set_paused(is_paused);
                }
            }
            LibraryAction::Play(path) => {
                drop(shared);
                return self.pick(path, Then::Play(Playing::Fitted), now);
            }
            LibraryAction::Drag(path) => {
                drop(shared);
                return self.pick(path, Then::Drag, now);
            }
            LibraryAction::Step(rows) => {
                drop(shared);
                let path = self.browser.step(rows);
                return path.map_or((), |path| self.pick(path, Then::Play(Playing::Fitted), now));
            }
        }
        shared.wake_all();
    }

    /// They show by themselves, and whole.
    pub(super) fn show_dropped(&mut self, folders: &[PathBuf]) {
        self.model.dropped = folders.iter().map(|path| DroppedFolder::at(path)).collect();
        self.model.shows_library = true;
        let mut shared = self.library.lock();
        shared.view = shared.view.widened();
        if let Some(scan) = self.browser.scan() {
            scan.look_again();
        }
    }

    /// Gives the files their choices, from whichever program made them.
    pub(super) fn follow_user_data(&mut self, now: Instant) {
        let is_due = !self.player.control.is_busy() || now - self.refreshed_at >= REFRESH_EVERY;
        let mut shared = self.library.lock();
        if is_due {
            shared.user_data.refresh();
            shared.follow_folders();
            self.refreshed_at = now;
        }
        self.model.use_choices(shared.user_data.records());
        let problem = shared.user_data.problem();
        drop(shared);
        if let Some(words) =
            problem.as_ref().filter(|_| problem != self.problem && !self.model.shows_library)
        {
            let first = words.split_once(['.', ':']).map_or(&**words, |parts| parts.0);
            self.tell(&format!("{first}. Library says more."), now);
        }
        self.problem = problem;
    }

    pub(super) fn update_browser(&mut self, now: Instant) {
        let lost = self.lost.take().filter(|lost| self.model.shows(&lost.0));
        if !(self.is_visible && (self.model.shows_library || lost.is_some())) {
            return self.browser.rest(&self.model.dropped);
        }
        let (target, had_selected) = (self.target(), self.browser.selected().is_some());
        self.browser.update(&mut self.library.lock(), &self.model.dropped, target, now);
        let Some(report) = self.browser.report().cloned() else { return };
        if had_selected && self.browser.selected().is_none() && self.pick.is_none() {
            // Its file may have been moved.
            self.check_file(Then::Show, now);
        }
        for (old, presence) in &report.missing {
            if let Presence::Renamed(new) = presence {
                self.follow_rename(old, new);
            }
        }
        let Some((file, searched)) = lost else { return };
        let list = Arc::downgrade(&report.list);
        let found =
            file.id.filter(|_| !searched.ptr_eq(&list)).and_then(|id| report.list.path_of(id));
        match found.filter(|path| Some(&**path) != file.path()) {
            Some(path) => {
                self.browser.select(&path);
                self.start_pick(path, Some(file), Then::Show, now);
            }
            None => self.lost = Some((file, list)),
        }
    }

    fn follow_rename(&mut self, old: &Path, new: &Path) {
        for folder in
            self.model.dropped.iter_mut().filter(|folder| folder.path.as_deref() == Some(old))
        {
            *folder = DroppedFolder::at(new);
        }
        let mut shared = self.library.lock();
        if shared.user_data.records().folders().iter().any(|kept| kept == old) {
            shared.user_data.keep_folders([(new, true), (old, false)]);
        }
        self.browser.update(&mut shared, &self.model.dropped, self.target(), self.refreshed_at);
    }

    fn pick(&mut self, path: PathBuf, then: Then, now: Instant) {
        self.browser.select(&path);
        self.pick = None;
        match self.browser.selected().map(|row| (row.part.is_there, row.cause())) {
            Some((false, _)) => {
                self.player.way = None;
                self.tell(NOT_CONNECTED, now);
            }
            Some((_, Some(cause))) => self.model.show_file(Item::unreadable(path, cause)),
            _ => self.start_pick(path, None, then, now),
        }
    }

    fn start_pick(&mut self, path: PathBuf, old: Option<Arc<Sound>>, then: Then, now: Instant) {
        match Pick::start(path, old, then, &self.services) {
            Ok(pick) => self.pick = Some(pick),
            Err(words) => self.tell(&words, now),
        }
    }

    /// Analyses the file on show again if it has changed, and then does `then`.
    pub(super) fn check_file(&mut self, then: Then, now: Instant) {
        let Some(file) = self.model.shown_file().cloned() else { return };
        self.checked = Some(file.clone());
        match file.path() {
            Some(path) => self.start_pick(path.to_owned(), Some(file), then, now),
            None => self.lose(file),
        }
    }

    pub(super) fn follow_picks(&mut self, now: Instant) {
        if let Some((pick, item)) = Pick::finish(&mut self.pick) {
            let is_shown = match (pick.old, item) {
                (None, item) => item.is_some_and(|item| self.show_row(item, pick.then)),
                (Some(old), item) => {
                    self.model.shows(&old)
                        && item.is_none_or(|new| self.renew(old, new, pick.then, now))
                }
            };
            self.checked = self.model.shown_file().cloned();
            if is_shown {
                self.carry_on(pick.then, now);
            }
        }
        let is_checked = self.checked.as_ref().is_some_and(|checked| self.model.shows(checked));
        if !is_checked && self.pick.is_none() {
            self.check_file(Then::Show, now);
        }
    }

    fn show_row(&mut self, item: Item, then: Then) -> bool {
        let item = self.with_choices(item);
        let listed =
            self.browser.selected().and_then(|listed| Some((listed.row().id, listed.row().brief?)));
        let found = item.sound().and_then(|sound| Some((sound.id?, Brief::of(sound))));
        if let Some(scan) = self.browser.scan().filter(|_| listed != found) {
            scan.look_again();
        }
        if let Some(path) = item.path().filter(|_| then != Then::Show) {
            self.library.lock().note_played(path.to_owned());
        }
        self.model.show_file(item);
        true
    }

    /// Returns whether the file could be read.
    fn renew(&mut self, old: Arc<Sound>, new: Item, then: Then, now: Instant) -> bool {
        let new = match self.with_choices(new) {
            Item::Sound(new) => new,
            // Its answer stays, since its drive may come back.
            Item::Unreadable(file) => {
                if then != Then::Show {
                    self.tell(&format!("{}: {}", name_of(&file.path), file.cause), now);
                }
                self.lose(old);
                return false;
            }
        };
        if old.is_same(&new) && old.stamp == Stamp::default() {
            // A project shows the answer that it saved.
            self.model.replace_file(
                &old,
                Sound { id: new.id, stamp: new.stamp, ..old.with_choices(new.choices) },
            );
        } else if old.is_same(&new) || old.id == new.id {
            self.model.replace_file(&old, Sound::clone(&new));
        } else {
            self.model.show_file(Item::Sound(new));
            self.tell(CHANGED, now);
        }
        true
    }

    /// It is looked for in the list, by its sound.
    fn lose(&mut self, file: Arc<Sound>) {
        self.lost = file.id.map(|_| (file, Weak::new()));
        if let Some(scan) = self.browser.scan() {
            scan.look_again();
        }
    }

    /// For a file that has just been analysed.
    pub(super) fn with_choices(&self, item: Item) -> Item {
        let Item::Sound(sound) = &item else { return item };
        let user_data = &mut self.library.lock().user_data;
        user_data.learn_id(sound);
        user_data
            .records()
            .choices(sound)
            .map_or(item.clone(), |choices| sound.with_choices(choices).into())
    }
}
