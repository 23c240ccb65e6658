use super::neighbours::Neighbours;

/// What is known of a name's file, as far as that tells what the name can mean.
#[derive(Clone, Copy)]
pub struct Context<'a> {
    /// By its sound.
    pub is_one_note: bool,
    /// These three are by the words in its name and folders.
    pub is_pitched: bool,
    pub is_drums: bool,
    pub may_loop: bool,
    pub duration_s: f64,
    /// None for a folder's name. It lists the file's folder, so it is called only when needed.
    pub neighbours: Option<&'a dyn Fn() -> &'a Neighbours>,
}

impl Context<'_> {
    pub const FOLDER: Self = Self {
        is_one_note: false,
        is_pitched: false,
        is_drums: false,
        may_loop: false,
        duration_s: f64::INFINITY,
        neighbours: None,
    };

    pub fn is_folder(&self) -> bool {
        self.neighbours.is_none()
    }
}
