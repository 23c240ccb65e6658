//! The settings, the history's files and the list's folders.

use std::path::Path;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::detail::MOST_CHORDS;
use super::file::SavedFile;
use super::place;
use crate::app::history::MOST_FILES;
use crate::app::library::DroppedFolder;
use crate::app::model::Model;
use crate::app::project_key::Setting;
use crate::audition::VOLUME_DB;
use crate::files::printable;
use crate::library::{Item, Records};
use crate::sound::{COUNTED_BPM, ProjectPitch};
use crate::theory::Notation;

const NOTATION_IDS: [(Notation, &str); 3] =
    [(Notation::Names, "names"), (Notation::Camelot, "camelot"), (Notation::OpenKey, "open_key")];

#[derive(Serialize, Deserialize)]
pub struct SavedSession {
    notation: Option<String>,
    project_key: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    project_cents: Option<f32>,
    leads_project: Option<bool>,
    counted_bpm: Option<f32>,
    volume_db: Option<i8>,
    size: Option<[f32; 2]>,
    file: Option<FrontFile>,
    files: Option<Vec<SavedFile>>,
    zoom_percent: Option<u16>,
    shows_library: Option<bool>,
    #[serde(skip_serializing_if = "Option::is_none")]
    dropped: Option<Vec<SavedFolder>>,
    /// The whole paths, which earlier releases saved.
    #[serde(skip_serializing)]
    folders: Option<Vec<String>>,
}

#[derive(Serialize, Deserialize)]
struct SavedFolder {
    name: String,
    place: Option<String>,
}

impl SavedFolder {
    fn of(folder: &DroppedFolder, records: &Records) -> Self {
        let place = place::saved(folder.path.as_deref(), folder.unknown_place, records);
        Self { name: folder.name.clone(), place }
    }

    fn folder(&self, records: &Records) -> DroppedFolder {
        let (path, unknown_place) = place::found(self.place.as_deref(), records);
        DroppedFolder { name: printable(&self.name), path: path.map(Into::into), unknown_place }
    }
}

#[derive(Serialize, Deserialize)]
struct FrontFile {
    #[serde(flatten)]
    file: SavedFile,
    in_front: bool,
}

impl SavedSession {
    pub fn of(model: &Model, records: &Records) -> Self {
        let (project, front) =
            (model.project_key.setting(), model.file.as_ref().and_then(Item::sound));
        let notation = NOTATION_IDS.iter().find(|(notation, _)| *notation == model.notation);
        // The others share one sound's room for chords, the newest first.
        let mut room = MOST_CHORDS;
        let files = model.history.files().map(|file| {
            let is_front = front.is_some_and(|front| front.is_same(file));
            let left = room.checked_sub(file.chords.len()).filter(|_| !is_front);
            room = left.unwrap_or(room);
            SavedFile::of(file, left.is_some(), records)
        });
        let in_front = model.file_in_front;
        Self {
            notation: notation.map(|&(_, id)| id.to_owned()),
            project_key: project.key.map(|pitch| pitch.key.to_string()),
            project_cents: project.key.map(|pitch| pitch.cents).filter(|&cents| cents != 0.0),
            leads_project: Some(project.leads),
            counted_bpm: model.input.sound.choices.bpm,
            volume_db: Some(model.volume_db),
            size: Some(model.size.into()),
            file: front
                .map(|file| FrontFile { file: SavedFile::of(file, true, records), in_front }),
            files: Some(files.collect()),
            zoom_percent: Some(model.zoom.percent()),
            shows_library: Some(model.shows_library),
            dropped: (!model.dropped.is_empty()).then(|| {
                model.dropped.iter().map(|folder| SavedFolder::of(folder, records)).collect()
            }),
            folders: None,
        }
    }

    pub fn load(self, model: &mut Model, records: &Records) {
        let notation = NOTATION_IDS.iter().find(|(_, id)| self.notation.as_deref() == Some(id));
        model.notation = notation.map_or(Notation::Names, |&(notation, _)| notation);
        let cents = self.project_cents.filter(|cents| cents.abs() <= 100.0).unwrap_or(0.0);
        let key =
            self.project_key.and_then(|key| Some(ProjectPitch { key: key.parse().ok()?, cents }));
        let leads = key.is_some() && self.leads_project == Some(true);
        model.project_key.load(Setting { key, leads });
        let bpm = self.counted_bpm.filter(|bpm| COUNTED_BPM.contains(bpm));
        model.input.correct(|choices| choices.bpm = bpm);
        model.volume_db = self.volume_db.filter(|db| VOLUME_DB.contains(db)).unwrap_or(0);
        model.restore_size(self.size);
        model.restore_zoom(self.zoom_percent);

        let front = self.file.as_ref().map(|front| &front.file);
        let files = self.files.unwrap_or_else(|| front.cloned().into_iter().collect());
        // The front file is read first, since only its own entry is sure to have its chords.
        let front = front.and_then(|file| file.sound(model.files(), records)).map(Arc::new);
        let files = files.iter().take(MOST_FILES);
        let files =
            files.filter_map(|file| file.sound(front.iter().chain(model.history.files()), records));
        model.history.replace_files(files.map(Item::from).collect());
        model.file = front.map(Item::Sound);
        model.file_in_front = self.file.is_some_and(|file| file.in_front);

        let old = self.folders.iter().flatten().map(|path| DroppedFolder::at(Path::new(path)));
        let new = self.dropped.iter().flatten().map(|folder| folder.folder(records));
        model.dropped = old.chain(new).collect();
        model.shows_library = self.shows_library.unwrap_or(!model.dropped.is_empty());
    }
}
