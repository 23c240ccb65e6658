//! Where each system leaves news of a drag, for the next frame.

use std::path::PathBuf;
use std::sync::Arc;

use nice_plug_egui::RepaintNotifier;
use parking_lot::Mutex;

#[derive(Clone)]
pub struct DropZone {
    news: Arc<Mutex<News>>,
    repaint: RepaintNotifier,
}

#[derive(Default)]
pub struct News {
    pub is_hovered: bool,
    pub dropped: Vec<PathBuf>,
    /// What the user should know of a drag out.
    pub notice: Option<String>,
}

impl DropZone {
    pub fn new(repaint: RepaintNotifier) -> Self {
        Self { news: Arc::default(), repaint }
    }

    pub fn set_hovered(&self, is_hovered: bool) {
        self.news.lock().is_hovered = is_hovered;
        self.repaint.request_repaint();
    }

    pub fn drop_files(&self, paths: Vec<PathBuf>) {
        self.news.lock().dropped.extend(paths);
        self.set_hovered(false);
    }

    #[cfg(windows)]
    pub fn tell(&self, words: String) {
        self.news.lock().notice = Some(words);
        self.repaint.request_repaint();
    }

    pub fn take_news(&self) -> News {
        let mut news = self.news.lock();
        let empty = News { is_hovered: news.is_hovered, ..News::default() };
        std::mem::replace(&mut news, empty)
    }
}
